import { z } from "zod"
import type { Check, Checks } from "../gateway/checks"
import { cents, dollars } from "../money"

/** Real replies lack fields that Clover's schema requires, so a field of another form is absent. */
const maybe = <Output>(schema: z.ZodType<Output>): z.ZodType<Output | undefined> =>
  schema.optional().catch(undefined)

const digits = z.string().regex(/^\d{1,15}$/)
const whole = maybe(z.union([z.int().min(0), digits.transform(Number)]))
const text = maybe(z.string().min(1))
const word = maybe(z.string().trim().toLowerCase())
const id = maybe(
  z.union([z.string(), z.int().transform(String)]).pipe(z.string().regex(/^[\w-]{1,128}$/)),
)
const flag = maybe(z.boolean())

export const errorReply = z.object({
  message: text,
  error: maybe(
    z.object({
      type: word,
      code: word,
      message: text,
      charge: id,
      declineCode: word,
      decline_code: word,
    }),
  ),
})

export const chargeReply = z.object({
  id,
  object: word,
  status: word,
  currency: word,
  created: whole,
  amount: whole,
  amount_captured: whole,
  amount_refunded: whole,
  additional_charges: z.unknown().optional(),
  paid: flag,
  captured: flag,
  refunded: flag,
  ref_num: id,
  auth_code: id,
  failure_code: word,
  failure_message: text,
  outcome: maybe(z.object({ network_status: word })),
  source: maybe(
    z.object({
      id,
      brand: word,
      last4: maybe(z.string().regex(/^\d{4}$/)),
      exp_month: whole,
      exp_year: whole,
      cvc_check: word,
      address_line1_check: word,
      address_zip_check: word,
    }),
  ),
})
export type ChargeReply = z.output<typeof chargeReply>

export const refundReply = z.object({
  id,
  status: word,
  amount: whole,
  created: whole,
  charge: maybe(z.union([z.string(), z.object({ id: z.string() }).transform(({ id }) => id)])),
  failure_reason: text,
})
export type RefundReply = z.output<typeof refundReply>

export const listReply = z.object({ has_more: flag, data: z.array(z.unknown()) })

export interface CloverCard {
  /** As the Global Gateway's client names it, such as "american-express", or "unknown". */
  brand: string
  last4: string
  expMonth: number | null
  expYear: number | null
}

const BRANDS = new Map([
  ["visa", "visa"],
  ["mc", "mastercard"],
  ["mastercard", "mastercard"],
  ["amex", "american-express"],
  ["americanexpress", "american-express"],
  ["discover", "discover"],
  ["dinersclub", "diners-club"],
  ["jcb", "jcb"],
  ["unionpay", "unionpay"],
  ["chinaunionpay", "unionpay"],
])

export function cardIn({ source }: ChargeReply): CloverCard | null {
  if (!source?.last4) return null
  const { brand = "", last4, exp_month, exp_year } = source
  return {
    brand: BRANDS.get(brand.replace(/[ _-]/g, "")) ?? "unknown",
    last4,
    expMonth: exp_month || null,
    expYear: exp_year ? exp_year + (exp_year < 100 ? 2000 : 0) : null,
  }
}

export function checksOf(source?: ChargeReply["source"]): Checks {
  const check = (result = ""): Check =>
    result === "pass" ? "match" : /^fail(ed)?$/.test(result) ? "mismatch" : "unchecked"
  return {
    street: check(source?.address_line1_check),
    zip: check(source?.address_zip_check),
    cardCode: check(source?.cvc_check),
  }
}

/** What the bank said, unless the reply leaves it open or contradicts itself. */
export function verdictOf(charge: ChargeReply): "approved" | "declined" | undefined {
  const { status, paid, outcome, currency = "usd", object = "charge" } = charge
  if (currency !== "usd" || object !== "charge") return undefined
  const network = outcome?.network_status
  const saysYes = status === "succeeded" || network === "approved_by_network"
  const saysNo = status === "failed" || network === "declined_by_network"
  if (saysNo) return saysYes || paid ? undefined : "declined"
  const isPending = status !== undefined && status !== "succeeded" && status !== "paid"
  return !isPending && (saysYes || paid) ? "approved" : undefined
}

/** In cents, and NaN for one that cannot be read. The documents show one object, or a list. */
export function surchargeOf({ additional_charges: given }: ChargeReply): number {
  const entries = [(given as { elements?: unknown } | undefined)?.elements ?? given ?? []].flat()
  return entries
    .filter((entry) => JSON.stringify(entry) !== "{}")
    .map((entry) => whole.parse((entry as { amount?: unknown } | null)?.amount) ?? NaN)
    .reduce((sum, each) => sum + each, 0)
}

/** The cents that the card bears. Only the amount asked shows whether a surcharge is in `amount`. */
export function totalWithSurcharge(
  charge: ChargeReply,
  asked: number | undefined,
): number | undefined {
  const { amount } = charge
  const surcharge = surchargeOf(charge)
  if (surcharge === 0) return amount
  if (asked === undefined || Number.isNaN(surcharge)) return undefined
  return amount === asked || amount === asked + surcharge ? asked + surcharge : undefined
}

export function inDollars(amount: number | undefined): string | null {
  return amount === undefined ? null : dollars(cents(amount))
}

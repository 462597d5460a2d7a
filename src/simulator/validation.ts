import { blocked, declined, ERRORS, invalid } from "./refusals"
import type { Entity, Fields, Request } from "./request"

type Lengths = Record<string, number>

const ADDRESS: Lengths = {
  name: 96,
  address1: 96,
  address2: 96,
  city: 96,
  state: 96,
  phone: 32,
  email: 64,
}

/** The longest value of each text field, from section 3 of the gateway's manual. */
const LENGTHS: Partial<Record<Entity, Lengths>> = {
  billing: { ...ADDRESS, company: 96, country: 2, fax: 32, addrnum: 96, userid: 32 },
  shipping: ADDRESS,
  transactiondetails: {
    transactionorigin: 10,
    oid: 100,
    taxexempt: 1,
    ponumber: 128,
    invoice_number: 48,
    terminaltype: 32,
    ip: 254,
    reference_number: 128,
    tdate: 32,
  },
  telecheck: { bankname: 40, bankstate: 96, dl: 24, dlstate: 96, ssn: 24 },
  periodic: { comments: 100 },
  notes: { comments: 1024, referred: 128 },
}
const ITEM_LENGTHS: Lengths = { id: 128, description: 128 }
const OPTION_LENGTHS: Lengths = { name: 128, value: 128 }
const MAX_ITEMS = 20

/** Refuses what the gateway would in a request of any type. */
export function checkFields(request: Request, acceptUtf8: boolean): void {
  const { payment, shipping, creditcard, transactiondetails, billing, items } = request
  const amounts = [
    ...Object.values(payment ?? {}),
    shipping?.total,
    ...items.map((item) => item.fields.price),
  ]
  const breaksSchema =
    (!request.isAscii && !acceptUtf8) ||
    amounts.some((amount) => /[$,]/.test(amount ?? "")) ||
    (creditcard?.cardexpyear?.length ?? 0) > 2 ||
    items.length > MAX_ITEMS ||
    items.some(({ fields }) => !/^\d{1,15}$/.test(fields.quantity ?? ""))
  if (breaksSchema) throw invalid(ERRORS.xml)

  const tooLong =
    Object.entries(LENGTHS).some(([name, lengths]) => exceeds(request[name as Entity], lengths)) ||
    (request.periodic && exceeds(request.notes, { comments: 100 })) ||
    items.some(
      ({ fields, options }) =>
        exceeds(fields, ITEM_LENGTHS) || options.some((option) => exceeds(option, OPTION_LENGTHS)),
    )
  if (tooLong) throw declined(ERRORS.tooLong)

  if (/[^\w-]/.test(transactiondetails?.oid ?? "")) throw invalid(ERRORS.format)
  if (billing?.email && !/^[^@\s]+@[^@\s]+$/.test(billing.email)) {
    throw invalid("Invalid e-mail address.")
  }
}

function exceeds(fields: Fields | undefined, lengths: Lengths): boolean {
  return Object.entries(lengths).some(([name, most]) => (fields?.[name]?.length ?? 0) > most)
}

/** Cents, from up to 14 digits and 2 decimals. That is more than a number holds exactly. */
export function parseAmount(text: string | undefined): bigint | undefined {
  const match = /^(?=\.?\d)(\d{0,14})(?:\.(\d{0,2}))?$/.exec(text ?? "")
  return match ? BigInt(`${match[1]}${(match[2] ?? "").padEnd(2, "0")}`) : undefined
}

export function formatAmount(cents: bigint): string {
  return `${cents / 100n}.${String(cents % 100n).padStart(2, "0")}`
}

function amountOf(text: string | undefined): bigint {
  const cents = parseAmount(text)
  if (cents === undefined) throw invalid(ERRORS.amount)
  return cents
}

/** The charge total in cents, once its parts and items are seen to add up. */
export function chargeOf({ payment = {}, items }: Request, least: 0 | 1 = 1): number {
  const total = amountOf(payment.chargetotal)
  if (total < least) throw invalid(ERRORS.amount)
  const extras = [payment.tax, payment.vattax, payment.shipping]
    .map((part) => amountOf(part ?? "0"))
    .reduce((sum, part) => sum + part)
  const itemTotal = items
    .map(({ fields }) => amountOf(fields.price) * BigInt(fields.quantity ?? 0))
    .reduce((sum, line) => sum + line, 0n)

  // The manual's purchasing-card example sends tax with no subtotal, and that is no breakdown.
  // Parts that exceed the total cannot add up, whatever the subtotal.
  if (payment.subtotal !== undefined) {
    const subtotal = amountOf(payment.subtotal)
    if (subtotal + extras !== total) throw invalid(ERRORS.parts)
    if (items.length > 0 && itemTotal !== subtotal) throw invalid(ERRORS.itemTotal)
  } else if (itemTotal + extras > total) {
    throw invalid(ERRORS.parts)
  }
  if (total > Number.MAX_SAFE_INTEGER) throw blocked(ERRORS.overLimit)
  return Number(total)
}

import { randomInt } from "node:crypto"
import type { Account } from "../account"
import { DAY_MS, hasExpired, readsAsVoided, refundedOf, type Charge } from "./charge"
import { invalid, notProcessed, Refusal } from "./refusal"
import { showCharge, showRefund, SURCHARGE_RATE } from "./views"

export type Body = Record<string, unknown>

const MAX_CENTS = 99_999_999
const PROMPT_REFUND_MS = DAY_MS / 48

export function createCharge(account: Account, body: Body, forceDecline = false): object {
  const { books, behaviour } = account
  const asked = centsOf(body.amount) + (body.tip_amount ? centsOf(body.tip_amount) : 0)
  const { currency, source, ecomind = "ecom", external_reference_id: reference = "" } = body
  if (String(currency).toLowerCase() !== "usd") throw invalid("Please provide a valid currency.")
  if (ecomind !== "ecom" && ecomind !== "moto") throw invalid("Please provide a valid ecomind.")
  if (!/^[a-z\d ]{0,12}$/i.test(String(reference))) throw invalid("The reference is not valid.")
  const token = books.tokens.get(String(source))
  if (!token) throw invalid("Please provide a valid source for the charge.")
  if (token.isSpent) {
    throw new Refusal(400, { code: "token_already_used", message: "A token works only once." })
  }
  books.save({ token: { ...token, isSpent: true } })

  const isSale = body.capture !== false
  const isDeclined = forceDecline || token.quirk === "declines"
  const authorized = token.quirk === "approves-half" ? Math.ceil(asked / 2) : asked
  const charge: Charge = {
    id: newId(),
    order: newId(),
    token,
    created: books.now(),
    reference: books.nextReference(),
    ecomind,
    isSale,
    isDeclined,
    isVoided: false,
    hasTaxOrTip: Boolean(body.tax_amount || body.tax_rate_uuid || body.tip_amount),
    authorized,
    held: isSale || isDeclined ? 0 : authorized,
    captured: isSale && !isDeclined ? authorized : 0,
    surcharge: behaviour.cloverSurcharge === "off" ? 0 : Math.round(authorized * SURCHARGE_RATE),
    refunds: [],
    batch: isSale ? books.openBatch : undefined,
  }
  books.save({ charge })
  if (isDeclined) throw declined(charge.id)
  return showCharge(charge, behaviour, "created")
}

export function captureCharge(account: Account, id: unknown, amount: unknown): object {
  const { books, behaviour } = account
  const charge = approvedCharge(account, id)
  const cents = amount === undefined ? charge.authorized : centsOf(amount)
  if (charge.isSale || readsAsVoided(charge)) {
    throw notProcessed("Invalid request: cannot capture a non AUTH payment")
  }
  const objection = objectionToCapture(charge, cents, books.now())
  if (objection && behaviour.cloverBadCapture === "coded") throw objection
  if (objection && behaviour.cloverBadCapture === "vague") throw notProcessed("Invalid request.")

  charge.captured += cents
  const keepsHold = behaviour.cloverPartialCapture === "keeps-hold"
  charge.held = keepsHold ? Math.max(0, charge.held - cents) : 0
  charge.batch = books.openBatch
  books.save({ charge })
  return showCharge(charge, behaviour, "captured")
}

function objectionToCapture(charge: Charge, cents: number, now: number): Refusal | undefined {
  if (charge.captured > 0) return invalid("It is captured already.", "charge_already_captured")
  if (hasExpired(charge, now)) return invalid("It has expired.", "charge_expired_for_capture")
  if (cents > charge.authorized) return invalid("That was not authorized.", "amount_too_large")
}

/** Without an amount it is a void while one is possible, and after that a refund of the rest. */
export function refundCharge(account: Account, id: unknown, amount?: unknown): object {
  const { books, behaviour } = account
  const charge = approvedCharge(account, id)
  const isVoidable =
    charge.refunds.length === 0 && (charge.captured === 0 || charge.batch === books.openBatch)
  const voidsWork = behaviour.cloverVoid !== "refused"
  const isSpent = charge.isVoided || (charge.captured > 0 && refundedOf(charge) >= charge.captured)
  if (isSpent) throw invalid("It is refunded already.", "charge_already_refunded")
  const made = { id: newId(), created: books.now(), becameVoid: false }

  if (amount === undefined && isVoidable) {
    if (!voidsWork) throw notProcessed("Voids are not enabled for this merchant.")
    books.save({ charge: { ...charge, isVoided: true, held: 0 } })
    const cents = behaviour.cloverVoid === "reversed" ? 0 : charge.captured || charge.authorized
    return showRefund(charge, { ...made, cents })
  }

  const cents = amount === undefined ? charge.captured - refundedOf(charge) : centsOf(amount)
  checkRefund(account, charge, cents)
  if (charge.token.quirk === "fails-refunds") {
    return { ...showRefund(charge, { ...made, cents }), status: "failed" }
  }
  const isPrompt = made.created - charge.created < PROMPT_REFUND_MS
  const becameVoid = voidsWork && isVoidable && isPrompt && cents === charge.captured
  const refund = { ...made, cents, becameVoid }
  books.save({ charge: { ...charge, refunds: [...charge.refunds, refund] } })
  return showRefund(charge, refund)
}

function checkRefund({ behaviour }: Account, charge: Charge, cents: number): void {
  const { authorized, captured, hasTaxOrTip } = charge
  const mode = behaviour.cloverPartialCapture
  const limit = mode === "keeps-hold" && captured > 0 ? Math.max(authorized, captured) : captured
  if (refundedOf(charge) + cents > limit) throw notProcessed("The refunds would exceed the order.")
  const isAllOrNothing = hasTaxOrTip || (mode === "no-partial-refund" && captured < authorized)
  if (isAllOrNothing && cents < captured) throw notProcessed("It cannot be refunded in part.")
}

/** The trap: whatever part is asked for, everything goes back. */
export function returnOrder(account: Account, order: string): object {
  const charge = [...account.books.charges.values()].find((each) => each.order === order)
  if (!charge) throw notProcessed("Not Found", 404)
  const rest = charge.captured - refundedOf(charge)
  refundCharge(account, charge.id, rest)
  return { id: order, object: "order_return", amount_returned: rest, status: "returned" }
}

export function declined(charge: string): Refusal {
  const message = "DECLINED: No reason provided."
  return new Refusal(402, {
    code: "card_declined",
    message,
    charge,
    declineCode: "issuer_declined",
  })
}

function approvedCharge({ books }: Account, id: unknown): Charge {
  const charge = books.charges.get(String(id))
  if (!charge || charge.isDeclined) throw invalid("Please provide a valid charge id.")
  return charge
}

function centsOf(amount: unknown): number {
  if (typeof amount !== "number" || !Number.isInteger(amount) || amount < 1) {
    throw invalid("Please provide a valid amount.", "invalid_charge_amount")
  }
  if (amount > MAX_CENTS) throw invalid("The amount is too large.", "amount_too_large")
  return amount
}

function newId(): string {
  return Array.from({ length: 13 }, () => "0123456789ABCDEFGHJKMNPQRSTVWXYZ"[randomInt(32)]).join(
    "",
  )
}

import { FieldError } from "../../errors"
import { toCents } from "../../framework"
import { GatewayInputError, looksLikeCardNumber, parseCard, parseCheck } from "../../gateway"
import type { Card, CardInput, CheckInput } from "../../gateway"
import type { Cents } from "../../money"
import type { GivenTender, PaymentRequest } from "../../payments/rules"
import { readPayerDetails } from "./read-payer"

export type Fields = Record<string, unknown>

// No message here repeats a value or a field's name as it was sent: either could be a card number.

export function fieldsOf(value: unknown, field: string): Fields {
  if (value && typeof value === "object" && !Array.isArray(value)) return value as Fields
  throw new FieldError(field, `${field} must be an object.`)
}

/** Reports the client's camelCase field under its name in the body. */
function parsedByClient<T>(parse: () => T): T {
  try {
    return parse()
  } catch (error) {
    if (!(error instanceof GatewayInputError)) throw error
    const field = error.field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)
    throw new FieldError(`first_data.${field}`, error.message)
  }
}

/** Only an admin at a counter has a card to swipe. */
export function readCard(value: unknown, maySwipe = false): Card {
  const card = fieldsOf(value, "first_data.card")
  const { number, exp_month: expMonth, exp_year: expYear, code, cavv, eci, xid } = card
  if (card.track != null && !maySwipe) {
    throw new FieldError("first_data.card.track", "A card can be swiped only at the counter.")
  }
  const input = { number, expMonth, expYear, code, cavv, eci, xid, track: card.track } as CardInput
  return parsedByClient(() => parseCard(input))
}

function readCheck(body: Fields): GivenTender {
  const fields = fieldsOf(body.check, "first_data.check")
  const input = {
    routing: fields.routing,
    account: fields.account,
    accountType: fields.account_type,
    bankName: fields.bank_name,
    bankState: fields.bank_state,
    licenseNumber: fields.license_number,
    licenseState: fields.license_state,
    checkNumber: fields.check_number,
  } as CheckInput
  const check = parsedByClient(() => parseCheck(input))
  if (typeof body.consent_id !== "string" || !body.consent_id) {
    throw new FieldError(
      "first_data.consent_id",
      "A check needs the payer's consent. Show the authorization, and send its id as consent_id.",
    )
  }
  const billing = readPayerDetails(fieldsOf(body.billing ?? {}, "first_data.billing"))
  return { method: "check", check, consentId: body.consent_id, billing }
}

function readToken(value: unknown): string {
  const token = typeof value === "string" ? value.trim() : ""
  // The ledger keeps it.
  if (/^clv_[\w-]{1,124}$/.test(token) && !looksLikeCardNumber(token)) return token
  throw new FieldError("first_data.token", "This is not a token from Clover's hosted fields.")
}

function readTender(body: Fields, maySwipe: boolean): GivenTender | null {
  if ([body.card, body.check, body.token].filter((each) => each != null).length > 1) {
    throw new FieldError("first_data", "Send a card, a token or a check, and only one.")
  }
  if (body.token != null) return { method: "card", token: readToken(body.token) }
  if (body.check != null) return readCheck(body)
  return body.card == null ? null : { method: "card", card: readCard(body.card, maySwipe) }
}

/** Text that the ledger keeps, so it must not be a card number typed into the wrong box. */
export function readReference(value: unknown, field: string, limit: number): string | undefined {
  const text = typeof value === "number" ? String(value) : (value ?? "")
  if (typeof text !== "string" || !/^[ -~]*$/.test(text.trim()) || text.trim().length > limit) {
    throw new FieldError(field, `This can have up to ${limit} plain letters, digits and signs.`)
  }
  if (looksLikeCardNumber(text)) throw new FieldError(field, "This looks like a card number.")
  return text.trim() || undefined
}

function readExpectedTotal(value: unknown): Cents | undefined {
  if (value == null) return undefined
  const text = typeof value === "string" || typeof value === "number" ? String(value).trim() : ""
  if (/^\d{1,9}(\.\d+)?$/.test(text)) return toCents(text)
  throw new FieldError(
    "first_data.expected_total",
    "expected_total must be an amount, such as 12.99.",
  )
}

type PaymentFields = Pick<PaymentRequest, "tender" | "expectedTotal" | "poNumber" | "agreementId">

/** Reads the `first_data` of a body. Throws a FieldError. */
export function readPaymentFields(body: Fields, maySwipe = false): PaymentFields {
  return {
    tender: readTender(body, maySwipe),
    expectedTotal: readExpectedTotal(body.expected_total),
    poNumber: readReference(body.po_number, "first_data.po_number", 128),
    agreementId: typeof body.agreement_id === "string" ? body.agreement_id : undefined,
  }
}

export function requireTender({ tender }: Pick<PaymentRequest, "tender">): GivenTender {
  if (tender) return tender
  throw new FieldError("first_data", "Send first_data.card, first_data.token or first_data.check.")
}

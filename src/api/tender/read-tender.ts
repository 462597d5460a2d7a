import { GatewayInputError, looksLikeCardNumber, parseCard } from "../../gateway"
import type { CardInput, Cents } from "../../gateway"
import { FieldError } from "../../modules/first-data/errors"
import { toCents } from "../../payments/amounts"
import type { PaymentRequest, Tender } from "../../payments/payment-request"

export type Fields = Record<string, unknown>

// No message here repeats a value or a field's name as it was sent: either could be a card number.

export function fieldsOf(value: unknown, field: string): Fields {
  if (value && typeof value === "object" && !Array.isArray(value)) return value as Fields
  throw new FieldError(field, `${field} must be an object.`)
}

/** Reports the client's camelCase field under its name in the body. */
export function parsedByClient<T>(parse: () => T): T {
  try {
    return parse()
  } catch (error) {
    if (!(error instanceof GatewayInputError)) throw error
    const field = error.field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)
    throw new FieldError(`first_data.${field}`, error.message)
  }
}

function readTender(body: Fields): Tender | null {
  if (body.card == null) return null
  const card = fieldsOf(body.card, "first_data.card")
  const { number, exp_month: expMonth, exp_year: expYear, code, cavv, eci, xid } = card
  const input = { number, expMonth, expYear, code, cavv, eci, xid } as CardInput
  return { method: "card", card: parsedByClient(() => parseCard(input)) }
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

export type PaymentFields = Pick<PaymentRequest, "tender" | "expectedTotal" | "poNumber">

/** Reads the `first_data` of a body. Throws a FieldError. */
export function readPaymentFields(value: unknown): PaymentFields {
  if (value == null) return { tender: null }
  const body = fieldsOf(value, "first_data")
  return {
    tender: readTender(body),
    expectedTotal: readExpectedTotal(body.expected_total),
    poNumber: readReference(body.po_number, "first_data.po_number", 128),
  }
}

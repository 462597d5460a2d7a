import { FieldError } from "../../errors"
import { looksLikeCardNumber } from "../../gateway"
import { PAYER_DETAILS, type PayerDetail, type PayerDetails } from "../../payments/rules"

/** The gateway's limit. */
const MAX_LENGTH = 96

const PROMPTS: Record<PayerDetail, string> = {
  name: "Enter the name on the account.",
  address_1: "Enter the street address.",
  city: "Enter the city.",
  postal_code: "Enter a US ZIP code.",
  phone: "Enter the phone number, with its area code.",
  email: "Enter an email address of up to 64 plain letters, digits and signs.",
}

function readDetail(detail: PayerDetail, value: unknown): string {
  const fail = (message: string): never => {
    throw new FieldError(`first_data.billing.${detail}`, message)
  }
  const text = typeof value === "string" ? value.replace(/[\s\p{Cc}\p{Cs}]+/gu, " ").trim() : ""
  if (text.length > MAX_LENGTH) fail(`Use at most ${MAX_LENGTH} characters.`)
  // The ledger keeps the name, in the words of the consent.
  if (detail !== "phone" && looksLikeCardNumber(text)) fail("This looks like a card number.")
  return PAYER_DETAILS[detail](text) ? text : fail(PROMPTS[detail])
}

/** Reads the `billing` that comes with a check. Throws a FieldError. */
export function readPayerDetails(billing: Record<string, unknown>): PayerDetails {
  const given = (Object.keys(PROMPTS) as PayerDetail[]).filter((detail) => billing[detail] != null)
  return Object.fromEntries(given.map((detail) => [detail, readDetail(detail, billing[detail])]))
}

import type { CloverResult } from "../clover"
import type { GatewayResult, Reason } from "../gateway"
import { NOT_ADMITTED } from "../gateway/reasons"

/** What the gateway's manual and its recorded replies leave open. */
export const QUESTIONS = {
  voidPreauth: "Can a Preauth be voided?",
  secondPostauth: "What does a second Postauth get?",
  largePostauth: "What does too large a Postauth get?",
  largeCredit: "What does too large a Credit get?",
  secondVoid: "What does a second Void get?",
  settledVoid: "What does a Void after settlement get?",
  creditCheck: "Can a check be credited?",
  cancelWithoutCard: "Can a periodic bill be cancelled without the card?",
  lockoutSparesBill: "Does the duplicate lockout spare a periodic bill for an amount just paid?",
  noEnd: "Is a periodic bill of -1 installments one with no end?",
  utf8: "Does UTF-8 pass?",
  militaryState: "Does AE pass as a state in a payment?",
  territoryState: "Does PR pass as a US state in a payment?",
  militaryShipping: "Does Calcshipping price a parcel to AE?",
  unit: "In what unit is a weight sent?",
  fractions: "Where does a fraction fall between two ranges?",
  method2: "How does shipping method 2 add up?",
  method4: "How does shipping method 4 add up?",
} as const

export type Question = keyof typeof QUESTIONS

/** The account lacks a service, which is no fault if the store does not use it. */
export const NOT_SET_UP: readonly (Reason | null)[] = [
  "account_not_configured",
  "credits_not_enabled",
  "checks_not_enabled",
  "shipping_invalid_file",
  "tax_not_configured",
]

/** The gateway's words, and how the plugin reads them. */
export function inWords({ gatewayText, outcome, reason }: GatewayResult | CloverResult): string {
  return `${gatewayText ? `"${gatewayText}", read` : "Read"} as ${reason} (${outcome}).`
}

/** Answers a question from the reply to the request that tests it. */
export function findingOf(result: GatewayResult, approved = "Yes.", refused = "No:"): string {
  if (result.outcome === "approved") return approved
  const saysNothing =
    result.outcome === "unknown" || [...NOT_ADMITTED, ...NOT_SET_UP].includes(result.reason)
  return `${saysNothing ? "Unclear:" : refused} ${inWords(result)}`
}

/** The same, for a request that the plugin counts on the gateway to refuse. */
export function describeRefusal(result: GatewayResult): string {
  return findingOf(result, "APPROVED, where the plugin expects a refusal.", "Refused:")
}

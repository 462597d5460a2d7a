import { invalid, money, refused } from "../../framework"
import type { Cents } from "../../gateway"
import type { Transaction } from "../../modules/first-data/models/transaction"
import type { Settings } from "../../modules/first-data/settings/schema"
import { checkConsent, type Debit } from "./consent"
import { acceptsBrand, maxAmount } from "./fraud"
import type { Payer, Tender } from "./request"

// The merchant's limits. They throw, before the gateway hears of the attempt.

export function requireDollars(currencyCode: string): void {
  if (currencyCode.toLowerCase() === "usd") return
  throw invalid(
    `This payment method takes US dollars only, not ${currencyCode.toUpperCase()}. Choose another.`,
    "unsupported_currency",
  )
}

export function screenAmount(amount: Cents, settings: Settings): void {
  if (amount <= maxAmount(settings)) return
  throw refused(
    `This store takes at most ${money(maxAmount(settings))} in one payment. Contact the store.`,
    "amount_too_large",
  )
}

export function screenTender(
  tender: Tender,
  payer: Payer,
  earlier: readonly Transaction[],
  settings: Settings,
): void {
  if (tender.method === "card") {
    const { card, phoneApproval } = tender
    if (!acceptsBrand(card, settings)) {
      throw invalid(
        "This store does not take that kind of card. Use another card.",
        "brand_not_accepted",
      )
    }
    if (payer.type === "shopper" && settings.require_card_code && !card.hasCode) {
      throw invalid("Enter the card's security code.", "card_code_required")
    }
    // A Forced Ticket takes money without asking the bank.
    const wasReferred = earlier.some(
      (row) => row.reason === "call_voice_center" && row.last4 === card.last4,
    )
    if (phoneApproval && !wasReferred) {
      throw refused(
        "A phone approval can be entered only after the bank has asked for a call about this card. Charge the card first.",
        "no_referral",
      )
    }
  }
  const strikes = earlier.filter(({ strike }) => strike).length
  if (payer.type === "shopper" && strikes >= settings.failed_attempts_per_cart) {
    throw refused(
      "There have been too many failed payment attempts on this order. Contact the store.",
      "too_many_attempts",
    )
  }
}

/** The words that the payer of a check agreed to, which the ledger keeps as proof. */
export function consentTextOf(tender: Tender, debit: Debit, settings: Settings): string | null {
  if (tender.method !== "check") return null
  const consent = checkConsent(debit, settings)
  if (consent.id === tender.consentId) return consent.text
  throw invalid(
    "The authorization does not match this payment. Nothing was debited. Read it again and authorize it.",
    "consent_mismatch",
  )
}

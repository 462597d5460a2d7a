import type { Tender } from "../../backends"
import { errors } from "../../errors"
import type { Transaction } from "../../modules/first-data/models/transaction"
import type { Settings } from "../../modules/first-data/settings/schema"
import type { Cents } from "../../money"
import { checkConsent, type Debit } from "./consent"
import { acceptsBrand, maxAmount } from "./fraud"
import type { GivenTender, Payer } from "./request"

// The merchant's limits. They throw, before the gateway hears of the attempt.

export function requireDollars(currencyCode: string): void {
  if (currencyCode.toLowerCase() === "usd") return
  throw errors.unsupportedCurrency(currencyCode.toUpperCase())
}

export function screenAmount(amount: Cents, settings: Settings): void {
  if (amount <= maxAmount(settings)) return
  throw errors.overStoreLimit(maxAmount(settings))
}

export function screenTender(
  tender: Tender,
  payer: Payer,
  earlier: readonly Transaction[],
  settings: Settings,
): void {
  if (tender.card) {
    const { card, phoneApproval } = tender
    if (!acceptsBrand(card.brand, settings)) {
      throw errors.brandNotAccepted()
    }
    if (payer.type === "shopper" && settings.require_card_code && !card.hasCode) {
      throw errors.cardCodeRequired()
    }
    // A Forced Ticket takes money without asking the bank.
    const wasReferred = earlier.some(
      (row) => row.reason === "call_voice_center" && row.last4 === card.last4,
    )
    if (phoneApproval && !wasReferred) {
      throw errors.noReferral()
    }
  }
  const strikes = earlier.filter(({ strike }) => strike).length
  if (payer.type === "shopper" && strikes >= settings.failed_attempts_per_cart) {
    throw errors.tooManyAttemptsOnOrder()
  }
}

/** The words that the payer of a check agreed to, which the ledger keeps as proof. */
export function consentTextOf(
  tender: GivenTender,
  debit: Debit,
  settings: Settings,
): string | null {
  if (tender.method !== "check") return null
  const consent = checkConsent(debit, settings)
  if (consent.id === tender.consentId) return consent.text
  throw errors.consentMismatch()
}

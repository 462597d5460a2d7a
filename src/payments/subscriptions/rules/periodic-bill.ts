import { addDays, type Day } from "../../../dates"
import type { Terms } from "../../../modules/first-data/models/subscription"
import type { Transaction } from "../../../modules/first-data/models/transaction"
import { cents, type Cents } from "../../../money"
import { inForce, isExtension, type SubscriptionHistory } from "./history"
import { lastDate } from "./terms"

// The manual does not say that -1 payments means no end, or that the duplicate lockout spares a
// periodic bill for the amount that was just paid. These rules are for a gateway where it is not so.

/** The most that the manual allows. */
const MOST_PAYMENTS = 99
/** A shopper's earlier attempts, and their other plans, may each have locked out an amount. */
const MOST_CENTS_OFF = 5
const EXTENSION_DAYS = 30

export interface PeriodicBill {
  amount: Cents
  terms: Terms
}

/** Terms with no end become as many payments as the gateway takes. Others stay. */
export function withMostPayments(terms: Terms): Terms {
  const hasNoEnd = terms.payments === null || terms.is_endless
  return hasNoEnd ? { ...terms, payments: MOST_PAYMENTS, is_endless: true } : terms
}

/** What to submit in place of a bill that was certainly refused, if anything. Never a higher amount. */
export function billAfterRefusal(
  { outcome, reason, gateway_text }: Pick<Transaction, "outcome" | "reason" | "gateway_text">,
  { amount, terms }: PeriodicBill,
  agreed: Cents,
): PeriodicBill | undefined {
  if (reason === "duplicate") {
    const mayLower = amount > 1 && agreed - amount < MOST_CENTS_OFF
    return mayLower ? { amount: cents(amount - 1), terms } : undefined
  }
  // Nobody knows in what words the gateway would refuse -1.
  const mayBeOverNoEnd = outcome === "failed" && gateway_text && terms.payments === null
  return mayBeOverNoEnd ? { amount, terms: withMostPayments(terms) } : undefined
}

/** Once an endless subscription's periodic bill is about to run out: when, and the tries to extend it. */
export function extensionDue(
  history: SubscriptionHistory,
  today: Day,
): { lastDay: Day; tries: Transaction[] } | undefined {
  const present = inForce(history)
  const lastDay = present.terms.is_endless && lastDate(present.terms)
  if (!lastDay || lastDay > addDays(today, EXTENSION_DAYS)) return undefined
  const later = history.rows.slice(history.rows.indexOf(present) + 1)
  return { lastDay, tries: later.filter(isExtension) }
}

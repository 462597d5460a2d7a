import type { Tender } from "../../backends"
import type { Transaction } from "../../modules/first-data/models/transaction"
import type { Cents } from "../../money"
import { isAtWorstAHold, isLive, netCapturedBy, statusOf, type Charge } from "./charge"

/** What the earlier attempts on a cart or order mean for a new one. */
export type PriorAttempts =
  | { do: "charge" }
  | { do: "wait" }
  /** Money may have been captured, or was captured and could not be refunded. */
  | { do: "block" }
  /** An approval that never became a payment will do for this one. */
  | { do: "adopt"; charge: Charge }
  | { do: "reverse"; charge: Charge }

export interface Attempt {
  amount: Cents
  tender: Tender | null
  /** The sessions that have a payment in Medusa. */
  paidSessionIds: readonly string[]
  /** The charges that this attempt has already tried to reverse. */
  triedIds: readonly string[]
  now: Date
}

/** Time for Medusa to turn an approval into a payment. */
const BECOMING_PAYMENT_MS = 15_000

/** A new token may be of any card. */
function isSameTender(tender: Tender, { method, last4, token }: Transaction): boolean {
  if (tender.method === "check") return method === "check" && tender.check.last4 === last4
  return tender.card
    ? method === "card" && !token && tender.card.last4 === last4
    : tender.token === token
}

/** What stands in the way of any new attempt. */
export function blockOf(charges: readonly Charge[]): "wait" | "block" | undefined {
  if (charges.some((charge) => statusOf(charge) === "in_flight")) return "wait"
  const mayHavePaid = (charge: Charge): boolean =>
    statusOf(charge) === "unknown" && !isAtWorstAHold(charge)
  return charges.some(mayHavePaid) ? "block" : undefined
}

export function priorAttempts(charges: readonly Charge[], attempt: Attempt): PriorAttempts {
  const { amount, tender, paidSessionIds, triedIds, now } = attempt
  const block = blockOf(charges)
  if (block) return { do: block }

  for (const charge of charges.filter(isLive)) {
    const { initial } = charge
    if (initial.released_at) {
      // A stray hold costs the shopper nothing; the scheduled check keeps trying to void it.
      if (isAtWorstAHold(charge)) continue
      return triedIds.includes(initial.id) ? { do: "block" } : { do: "reverse", charge }
    }
    if (paidSessionIds.includes(initial.payment_session_id ?? "")) continue
    const age = now.getTime() - initial.updated_at.getTime()
    if (age < BECOMING_PAYMENT_MS && !initial.resolved_at) return { do: "wait" }

    const fits =
      (isAtWorstAHold(charge) ? initial.amount_cents : netCapturedBy(charge)) === amount &&
      (!tender || isSameTender(tender, initial))
    return { do: fits ? "adopt" : "reverse", charge }
  }
  return { do: "charge" }
}

import type { Interval } from "../../../dates"
import type { SubscriptionRequest } from "../../../modules/first-data/models/subscription"
import { inForce, type SubscriptionHistory } from "./history"

/** What someone wants of a subscription. A Modify that names nothing replaces the card. */
export type RequestedChange = Pick<SubscriptionRequest, "action" | "amount_cents" | "every">

const isSame = (a: Interval, b: Interval): boolean => a.count === b.count && a.unit === b.unit

/** A wish less what the gateway has already, or null if that is all of it. */
export function pendingPartOf<T extends RequestedChange>(
  change: T | null,
  history: SubscriptionHistory,
): T | null {
  if (change?.action !== "modify") return change
  const present = inForce(history)
  const amount_cents =
    change.amount_cents === present.amount_cents ? undefined : change.amount_cents
  const every = change.every && isSame(change.every, present.terms.every) ? undefined : change.every
  return (amount_cents ?? every) ? { ...change, amount_cents, every } : null
}

/** A wish that has to wait joins the one that waits already. */
export function joined(
  waiting: RequestedChange | null,
  { action, amount_cents, every }: RequestedChange,
): RequestedChange {
  if (action === "cancel") return { action }
  return {
    action,
    amount_cents: amount_cents ?? waiting?.amount_cents,
    every: every ?? waiting?.every,
  }
}

/** What still waits once a later wish has been met. */
export function remainder(
  waiting: SubscriptionRequest | null,
  met: RequestedChange,
): SubscriptionRequest | null {
  if (!waiting || met.action === "cancel") return null
  const amount_cents = met.amount_cents ? undefined : waiting.amount_cents
  const every = met.every ? undefined : waiting.every
  return (amount_cents ?? every) ? { ...waiting, amount_cents, every } : null
}

import { addDays, type Day } from "../../../dates"
import { ADDRESS_FIELDS } from "../../../framework"
import type { Announced } from "../../../modules/first-data/models/subscription"
import type { SubscriptionLink } from "../../../modules/first-data/subscriptions/links"
import { dollars } from "../../../money"
import { inForce, isRunning } from "./history"
import { linesOf } from "./pricing"
import {
  keyOf,
  lastDayOf,
  missedPaymentOf,
  nextDateOf,
  paymentAfterExpiry,
  summaryOf,
} from "./snapshot"
import type { SubscriptionSnapshot, SubscriptionSummary } from "./snapshot"

export type SubscriptionEventType =
  | "started"
  | "changed"
  | "ended"
  | "payment_due"
  | "payment_paid"
  | "payment_failed"
  | "past_due"
  | "card_expiring"

/** The data of every `first-data.schedule.*` event. */
export interface SubscriptionEvent {
  /** No other event has it, so it serves as an idempotency key. */
  id: string
  type: SubscriptionEventType
  schedule: SubscriptionSummary
  customer: Record<"id" | "email" | "first_name" | "last_name" | "locale", string | null>
  /** The first order. */
  order: { id: string | null; display_id: number | null }
  /** For the customer's eyes only: it opens the subscription's page without a login. */
  link: SubscriptionLink | null
  /** The payment that the event is about. A paid one has the order that it made. */
  payment?: { due_date: Day; amount: string; order_id: string | null }
  changes?: (keyof Announced["facts"])[]
}

/** Its key is the same whenever the same thing is found, which is what makes it happen once. */
export type DueEvent = Pick<SubscriptionEvent, "type" | "payment" | "changes"> & { key: string }

/** The migration that began this table wrote the first three in the same form. */
function factsOf(snapshot: SubscriptionSnapshot): Required<Announced["facts"]> {
  const { amount_cents, terms, last4, exp_month, exp_year } = inForce(snapshot.history)
  return {
    amount: String(amount_cents),
    interval: `${terms.every.count} ${terms.every.unit}`,
    card: `${last4} ${exp_month} ${exp_year}`,
    address: keyOf(summaryOf(snapshot).shipping_address, [...ADDRESS_FIELDS]),
    items: linesOf(snapshot.subscription.contents),
  }
}

function changesOf(snapshot: SubscriptionSnapshot): NonNullable<DueEvent["changes"]> {
  const [before, now] = [snapshot.subscription.announced?.facts ?? {}, factsOf(snapshot)]
  const names = Object.keys(now) as (keyof typeof now)[]
  return names.filter((name) => (before[name] ?? now[name]) !== now[name])
}

/** What the customer knows once the events that are due have gone out. */
export function announcedAfter(snapshot: SubscriptionSnapshot): Announced {
  const count =
    (snapshot.subscription.announced?.count ?? 0) + Math.min(1, changesOf(snapshot).length)
  return { count, facts: factsOf(snapshot) }
}

/** What a merchant has said of a subscription's payments. A paid one waits for its order. */
export function paymentEvents({
  installments,
}: Pick<SubscriptionSnapshot, "installments">): DueEvent[] {
  return installments.flatMap(({ state, due_date, amount_cents, order_id, ordered_at }) => {
    if (state === "expected" || (state === "paid" && !ordered_at)) return []
    const payment = { due_date, amount: dollars(amount_cents), order_id }
    return [{ type: `payment_${state}`, key: `payment_${state}:${due_date}`, payment }]
  })
}

/** What is ahead. Nothing is said of a date that has come, and nothing is ahead once past due. */
function reminders(snapshot: SubscriptionSnapshot): DueEvent[] {
  const missed = missedPaymentOf(snapshot)
  if (missed) {
    const payment = { ...missed, order_id: null }
    return [{ type: "past_due", key: `past_due:${missed.due_date}`, payment }]
  }
  const { history, today, reminderDays } = snapshot
  const present = inForce(history)
  const on = (due_date: Day): DueEvent["payment"] => ({
    due_date,
    amount: dollars(present.amount_cents),
    order_id: null,
  })
  const [next, afterExpiry] = [nextDateOf(history, today), paymentAfterExpiry(history, today)]
  const events: DueEvent[] = []
  if (next && next <= addDays(today, reminderDays)) {
    events.push({ type: "payment_due", key: `payment_due:${next}`, payment: on(next) })
  }
  if (afterExpiry) {
    const key = `card_expiring:${present.last4}:${lastDayOf(present)}`
    events.push({ type: "card_expiring", key, payment: on(afterExpiry) })
  }
  return events
}

/** A subscription whose last payment fell due and then failed has ended once, and will again. */
function endOf({ emitted }: SubscriptionSnapshot): DueEvent {
  const times = emitted.filter((key) => key.startsWith("past_due:")).length
  return { type: "ended", key: times ? `ended:${times}` : "ended" }
}

/** The events that a subscription's state calls for and that have not gone out, in their order. */
export function eventsDue(snapshot: SubscriptionSnapshot, isEnding: boolean): DueEvent[] {
  const running = isRunning(snapshot.history, snapshot.today)
  const goesOn = running && !isEnding
  const changes = goesOn ? changesOf(snapshot) : []
  const changed = {
    type: "changed",
    key: `changed:${announcedAfter(snapshot).count}`,
    changes,
  } as const
  const events: DueEvent[] = [
    { type: "started", key: "started" },
    ...(changes.length ? [changed] : []),
    ...paymentEvents(snapshot),
    ...(goesOn ? reminders(snapshot) : []),
    ...(running ? [] : [endOf(snapshot)]),
  ]
  return events.filter(({ key }) => !snapshot.emitted.includes(key))
}

export function dataOf(
  snapshot: SubscriptionSnapshot,
  { key, ...event }: DueEvent,
): Omit<SubscriptionEvent, "link"> {
  const { subscription, buyer } = snapshot
  const named = buyer?.customer?.first_name ? buyer.customer : buyer?.billing_address
  return {
    id: `${subscription.id}:${key}`,
    ...event,
    schedule: summaryOf(snapshot),
    customer: {
      id: buyer?.customer_id ?? null,
      email: buyer?.email ?? null,
      first_name: named?.first_name ?? null,
      last_name: named?.last_name ?? null,
      locale: buyer?.locale ?? null,
    },
    order: { id: subscription.order_id, display_id: buyer?.display_id ?? null },
  }
}

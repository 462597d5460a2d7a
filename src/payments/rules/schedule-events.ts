import { dollars } from "../../gateway"
import type { Announced, Day } from "../../modules/first-data/models/schedule"
import { inForce, isRunning } from "./bill"
import { addDays } from "./dates"
import { ADDRESS_FIELDS } from "./purchase"
import { keyOf, lastDayOf, nextDateOf, paymentAfterExpiry, summaryOf } from "./schedule"
import type { ScheduleBooks, ScheduleSummary } from "./schedule"
import { linesOf } from "./schedule-pricing"

export type ScheduleEventType =
  | "started"
  | "changed"
  | "ended"
  | "payment_due"
  | "payment_paid"
  | "payment_failed"
  | "card_expiring"

/** The data of every `first-data.schedule.*` event. */
export interface ScheduleEvent {
  /** No other event has it, so it serves as an idempotency key. */
  id: string
  type: ScheduleEventType
  schedule: ScheduleSummary
  customer: Record<"id" | "email" | "first_name" | "last_name" | "locale", string | null>
  /** The first order. */
  order: { id: string | null; display_id: number | null }
  /** The payment that the event is about. A paid one has the order that it made. */
  payment?: { due_date: Day; amount: string; order_id: string | null }
  changes?: (keyof Announced["facts"])[]
}

/** Its key is the same whenever the same thing is found, which is what makes it happen once. */
export type DueEvent = Pick<ScheduleEvent, "type" | "payment" | "changes"> & { key: string }

/** The migration that began this table wrote the first three in the same form. */
function factsOf(own: ScheduleBooks): Required<Announced["facts"]> {
  const { amount_cents, terms, last4, exp_month, exp_year } = inForce(own.bill)
  return {
    amount: String(amount_cents),
    interval: `${terms.every.count} ${terms.every.unit}`,
    card: `${last4} ${exp_month} ${exp_year}`,
    address: keyOf(summaryOf(own).shipping_address, [...ADDRESS_FIELDS]),
    items: linesOf(own.schedule.contents),
  }
}

function changesOf(own: ScheduleBooks): NonNullable<DueEvent["changes"]> {
  const [before, now] = [own.schedule.announced?.facts ?? {}, factsOf(own)]
  const names = Object.keys(now) as (keyof typeof now)[]
  return names.filter((name) => (before[name] ?? now[name]) !== now[name])
}

/** What the customer knows once the events that are due have gone out. */
export function announcedAfter(own: ScheduleBooks): Announced {
  const count = (own.schedule.announced?.count ?? 0) + Math.min(1, changesOf(own).length)
  return { count, facts: factsOf(own) }
}

/** What a merchant has said of a schedule's payments. A paid one waits for its order. */
export function paymentEvents({ installments }: Pick<ScheduleBooks, "installments">): DueEvent[] {
  return installments.flatMap(({ state, due_date, amount_cents, order_id, ordered_at }) => {
    if (state === "expected" || (state === "paid" && !ordered_at)) return []
    const payment = { due_date, amount: dollars(amount_cents), order_id }
    return [{ type: `payment_${state}`, key: `payment_${state}:${due_date}`, payment }]
  })
}

/** What is ahead. Nothing is said of a date that has come. */
function reminders({ bill, today, reminderDays }: ScheduleBooks): DueEvent[] {
  const present = inForce(bill)
  const on = (due_date: Day): DueEvent["payment"] => ({
    due_date,
    amount: dollars(present.amount_cents),
    order_id: null,
  })
  const [next, afterExpiry] = [nextDateOf(bill, today), paymentAfterExpiry(bill, today)]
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

/** The events that a schedule's state calls for and that have not gone out, in their order. */
export function eventsDue(own: ScheduleBooks, isEnding: boolean): DueEvent[] {
  const running = isRunning(own.bill, own.today)
  const goesOn = running && !isEnding
  const changes = goesOn ? changesOf(own) : []
  const changed = { type: "changed", key: `changed:${announcedAfter(own).count}`, changes } as const
  const events: DueEvent[] = [
    { type: "started", key: "started" },
    ...(changes.length ? [changed] : []),
    ...paymentEvents(own),
    ...(goesOn ? reminders(own) : []),
    ...(running ? [] : [{ type: "ended", key: "ended" } as const]),
  ]
  return events.filter(({ key }) => !own.emitted.includes(key))
}

export function dataOf(own: ScheduleBooks, { key, ...event }: DueEvent): ScheduleEvent {
  const { schedule, buyer } = own
  const named = buyer?.customer?.first_name ? buyer.customer : buyer?.billing_address
  return {
    id: `${schedule.id}:${key}`,
    ...event,
    schedule: summaryOf(own),
    customer: {
      id: buyer?.customer_id ?? null,
      email: buyer?.email ?? null,
      first_name: named?.first_name ?? null,
      last_name: named?.last_name ?? null,
      locale: buyer?.locale ?? null,
    },
    order: { id: schedule.order_id, display_id: buyer?.display_id ?? null },
  }
}

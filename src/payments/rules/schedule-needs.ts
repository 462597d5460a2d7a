import type { Schedule } from "../../modules/first-data/models/schedule"
import type { DuePayment } from "../../modules/first-data/recurring/installments"
import { duePayments, isRunning, stateOf, type Bill } from "./bill"
import type { Books } from "./books"
import { isUndecided } from "./charge"
import { nextDateOf, ownAddresses, type ScheduleBooks } from "./schedule"
import { announcedAfter, eventsDue, type DueEvent } from "./schedule-events"
import { asEdited, pricingOf, repricingOf, type Repricing } from "./schedule-pricing"
import { unmet } from "./schedule-request"
import { isOld, mayTryAgain } from "./timing"

/** What may be done for a schedule without asking anyone. Never a new amount: that needs consent. */
export type ScheduleStep = { own: ScheduleBooks } & (
  | { do: "update_schedule"; values: Partial<Schedule>; due: DuePayment[] }
  | { do: "cancel_schedule"; cause: Cause }
  | { do: "reprice"; repricing: Repricing }
  | { do: "announce"; events: DueEvent[] }
)

/**
 * Why a schedule must end: it has lost its order, its items or its customer. This is also the id
 * of the request to cancel it, so that a merchant who dismisses that is not asked again.
 */
export type Cause = "order" | "items" | "customer"

export function causeToEnd({ order, charges, now }: Books, own: ScheduleBooks): Cause | undefined {
  const { schedule, buyer } = own
  const first = charges.find(({ charge }) => charge.opening.id === schedule.opening_id)
  const isAbandoned = !order || (first?.charge.opening.released_at && !schedule.announced)
  const causes: Record<Cause, unknown> = {
    // While its checkout may still be running, that is for the checkout to say.
    order: order?.status === "canceled" || (isAbandoned && isOld(schedule.created_at, now)),
    items: order && !asEdited(schedule.contents, order).items.length,
    customer: order && buyer?.customer_id && !buyer.customer,
  }
  const isKept = (cause: Cause): boolean =>
    own.dismissed.some(({ kind, about_id }) => kind === "schedule_request" && about_id === cause)
  return (Object.keys(causes) as Cause[]).find((cause) => causes[cause] && !isKept(cause))
}

export function isEnding(books: Books, own: ScheduleBooks): boolean {
  const isUnconfirmed = own.bill.submit.outcome === "unknown"
  return isUnconfirmed || own.schedule.request?.action === "cancel" || !!causeToEnd(books, own)
}

/** Whether a Cancel may be sent by itself, with no card to offer. */
export function maySendCancel({ submit, rows: [, ...later] }: Bill, now: Date): boolean {
  if (submit.outcome === "in_flight" || later.some(isUndecided)) return false
  const tries = later.filter(({ operation }) => operation === "periodic_cancel")
  return mayTryAgain(tries, submit, now)
}

/** The columns that repeat what the ledger says. One that ended in a failed checkout has no order. */
export function columnsOf({
  schedule,
  bill,
  today,
}: Pick<ScheduleBooks, "schedule" | "bill" | "today">): Pick<
  Schedule,
  "order_id" | "state" | "next_date" | "request"
> {
  const running = isRunning(bill, today)
  return {
    order_id: running || schedule.order_id ? bill.submit.order_id : null,
    state: stateOf(bill, today),
    next_date: nextDateOf(bill, today),
    request: running ? unmet(schedule.request, bill) : null,
  }
}

/** Postgres gives JSON back in an order of its own, and without what is undefined. */
function isStoredAs(stored: unknown, value: unknown): boolean {
  if (!stored || !value || typeof value !== "object") return (stored ?? null) === (value ?? null)
  const [a, b] = [stored, value] as [Record<string, unknown>, Record<string, unknown>]
  return Object.keys({ ...a, ...b }).every((key) => isStoredAs(a[key], b[key]))
}

function updateStep(books: Books, own: ScheduleBooks): ScheduleStep | undefined {
  const { schedule, bill, installments, today } = own
  const { id } = schedule.request ?? {}
  const isCured = (id === "items" || id === "customer") && !causeToEnd(books, own)
  const wanted: Partial<Schedule> = {
    ...columnsOf(own),
    ...(isCured && { request: null }),
    ...pricingOf(own),
    addresses: ownAddresses(own),
  }
  const changed = Object.entries(wanted).filter(
    ([column, value]) => !isStoredAs(schedule[column as keyof Schedule], value),
  )
  const known = new Set(installments.map(({ due_date }) => due_date))
  const due = duePayments(bill, today).filter(({ due_date }) => !known.has(due_date))
  if (!changed.length && !due.length) return undefined
  return { do: "update_schedule", own, values: Object.fromEntries(changed), due }
}

function cancelStep(books: Books, own: ScheduleBooks): ScheduleStep | undefined {
  const isListed = own.schedule.request?.action === "cancel"
  if (isListed && !maySendCancel(own.bill, books.now)) return undefined
  return { do: "cancel_schedule", own, cause: causeToEnd(books, own) ?? "order" }
}

function repriceStep({ order, now }: Books, own: ScheduleBooks): ScheduleStep | undefined {
  const repricing = order && repricingOf(own, order)
  const { key, at } = repricing?.pricing.failure ?? {}
  const hasJustFailed = at && key === repricing?.key && !isOld(at, now)
  return repricing && !hasJustFailed ? { do: "reprice", own, repricing } : undefined
}

/** Whether its checkout ended in an order. One that was rolled back is nothing to tell anyone of. */
export function hasStarted({ charges }: Books, { schedule, bill }: ScheduleBooks): boolean {
  if (schedule.announced) return true
  const first = charges.find(({ charge }) => charge.opening.id === schedule.opening_id)
  return (
    Boolean(schedule.order_id && first?.order && first.payment) &&
    bill.submit.outcome === "approved"
  )
}

function announceStep(books: Books, own: ScheduleBooks): ScheduleStep | undefined {
  if (!hasStarted(books, own)) return undefined
  const events = eventsDue(own, isEnding(books, own))
  const isKnown = isStoredAs(own.schedule.announced, announcedAfter(own))
  return events.length || !isKnown ? { do: "announce", own, events } : undefined
}

/** Events come last, so that they tell of the schedule as the other steps have left it. */
export function stepsForSchedule(books: Books, own: ScheduleBooks): ScheduleStep[] {
  const follow = isEnding(books, own) ? cancelStep : repriceStep
  const steps = [
    updateStep(books, own),
    isRunning(own.bill, own.today) ? follow(books, own) : undefined,
    announceStep(books, own),
  ]
  return steps.filter((step) => step !== undefined)
}

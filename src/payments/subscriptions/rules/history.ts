import { addIntervals, dayOf, type Day } from "../../../dates"
import type { Subscription, Terms } from "../../../modules/first-data/models/subscription"
import type { Transaction } from "../../../modules/first-data/models/transaction"
import type { DuePayment } from "../../../modules/first-data/subscriptions/installments"
import { isUndecided, nextSequence } from "../../rules"

/** A periodic call always carries its terms. */
export type SubscriptionRow = Transaction & { terms: Terms }

/** One periodic bill at the gateway: the Submit that started it, and all that followed. */
export interface SubscriptionHistory {
  submit: SubscriptionRow
  /** The Submit included, oldest first. */
  rows: SubscriptionRow[]
  /** The number that the scope's next row must have. */
  next: number
}

/** Groups the periodic rows of one scope. */
export function historiesOf(rows: readonly Transaction[]): SubscriptionHistory[] {
  const periodic = rows.filter((row): row is SubscriptionRow => row.terms !== null)
  return periodic
    .filter(({ operation }) => operation === "periodic_submit")
    .map((submit) => ({
      submit,
      rows: periodic.filter((row) => row.schedule_id === submit.schedule_id),
      next: nextSequence(rows),
    }))
}

const approvedIn = ({ rows }: SubscriptionHistory): SubscriptionRow[] =>
  rows.filter(({ outcome }) => outcome === "approved")
const isCancel = ({ operation }: SubscriptionRow): boolean => operation === "periodic_cancel"

/** The row whose amount, terms and card the gateway has now, as far as we know. */
export function inForce(history: SubscriptionHistory): SubscriptionRow {
  return approvedIn(history).findLast((row) => !isCancel(row)) ?? history.submit
}

export function datesUntil({ start_date, every, payments }: Terms, last: Day): Day[] {
  const dates: Day[] = []
  while (dates.length < (payments ?? Infinity)) {
    const date = addIntervals(start_date, every, dates.length)
    if (date > last) break
    dates.push(date)
  }
  return dates
}

/** The same terms from the first payment after today, or nothing if none is left. */
export function termsAfter(terms: Terms, today: Day): Terms | undefined {
  const past = datesUntil(terms, today).length
  const payments = terms.payments === null ? null : terms.payments - past
  if (payments === 0) return undefined
  return { ...terms, payments, start_date: addIntervals(terms.start_date, terms.every, past) }
}

export function subscriptionStateOf(
  history: SubscriptionHistory,
  today: Day,
): Subscription["state"] {
  if (history.submit.outcome === "declined" || history.submit.outcome === "failed")
    return "not_started"
  if (approvedIn(history).some(isCancel)) return "canceled"
  if (history.rows.some(isUndecided)) return "unknown"
  return termsAfter(inForce(history).terms, today) ? "active" : "finished"
}

/** Whether the gateway will charge the card again, or may. */
export function isRunning(history: SubscriptionHistory, today: Day): boolean {
  return ["active", "unknown"].includes(subscriptionStateOf(history, today))
}

/**
 * What the gateway should have charged up to today: each row's terms hold through the day of the
 * next. Days after a call with an unknown outcome wait for the merchant's answer.
 */
export function duePayments(history: SubscriptionHistory, today: Day): DuePayment[] {
  const rows = history.rows.filter(({ outcome }) => outcome !== "declined" && outcome !== "failed")
  const end = rows.findIndex((row) => row.outcome !== "approved" || isCancel(row))
  return rows.slice(0, end < 0 ? undefined : end).flatMap(({ terms, amount_cents }, at) => {
    const following = rows[at + 1]
    const dates = datesUntil(terms, following ? dayOf(following.created_at) : today)
    // A change that was decided on just before midnight starts on the day that it was written.
    const isOwn = (date: Day): boolean =>
      !following || at + 1 === end || date < following.terms.start_date
    return dates.filter(isOwn).map((due_date) => ({ due_date, amount_cents }))
  })
}

/** Whether a checkout that placed no order has left a subscription running. */
export function hasStraySubscription(rows: Transaction[]): boolean {
  return historiesOf(rows).some(
    (each) => !each.submit.order_id && isRunning(each, dayOf(new Date())),
  )
}

import { addDays, addIntervals, dayOf, type Day } from "../../../dates"
import type { Installment } from "../../../modules/first-data/models/installment"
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
  /** See `withMissedPayment`. The ledger alone does not tell. */
  missed?: DuePayment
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
const isPaid = ({ state }: Installment): boolean => state === "paid"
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

/** Whether the plugin sent it by itself, to keep an endless subscription's periodic bill going. */
export function isExtension({ terms, ip, created_by }: SubscriptionRow): boolean {
  return Boolean(terms.is_endless) && !ip && !created_by
}

/** Any other Modify that changes neither the amount nor the interval is sent only to give a card. */
function givesCard(row: SubscriptionRow, before: SubscriptionRow): boolean {
  const cardOf = ({ last4, exp_month, exp_year }: SubscriptionRow): string =>
    [last4, exp_month, exp_year].join()
  const priceOf = ({ amount_cents, terms: { every } }: SubscriptionRow): string =>
    [amount_cents, every.count, every.unit].join()
  return cardOf(row) !== cardOf(before) || (priceOf(row) === priceOf(before) && !isExtension(row))
}

/** Adds the first payment that has failed since one was last paid, or a card was last given. */
export function withMissedPayment(
  history: SubscriptionHistory,
  installments: Installment[],
): SubscriptionHistory {
  const rows = approvedIn(history)
  const card = rows.findLast((row, at) => givesCard(row, rows[at - 1] ?? row)) ?? history.submit
  const sincePaid = installments.slice(installments.findLastIndex(isPaid) + 1)
  const missed = sincePaid.find(
    ({ state, excused, due_date }) =>
      state === "failed" && !excused && due_date > dayOf(card.created_at),
  )
  return { ...history, missed }
}

export function subscriptionStateOf(
  history: SubscriptionHistory,
  today: Day,
): Subscription["state"] {
  if (history.submit.outcome === "declined" || history.submit.outcome === "failed")
    return "not_started"
  if (approvedIn(history).some(isCancel)) return "canceled"
  if (history.rows.some(isUndecided)) return "unknown"
  const { terms } = inForce(history)
  const hasMore = termsAfter(terms, today) !== undefined
  if (!history.missed) return hasMore ? "active" : "finished"
  // The gateway is taken to try again once a day.
  const isRetried = today < addDays(history.missed.due_date, terms.retries)
  return hasMore && isRetried ? "active" : "past_due"
}

/** Whether the gateway will charge the card again, or may, if only once it has another. */
export function isRunning(history: SubscriptionHistory, today: Day): boolean {
  return ["active", "past_due", "unknown"].includes(subscriptionStateOf(history, today))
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

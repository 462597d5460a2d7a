import type { Day, Schedule, Terms } from "../../modules/first-data/models/schedule"
import type { Transaction } from "../../modules/first-data/models/transaction"
import type { DuePayment } from "../../modules/first-data/recurring/installments"
import { isUndecided, nextSequence } from "./charge"
import { addIntervals, dayOf } from "./dates"

/** A periodic call always carries its terms. */
export type BillRow = Transaction & { terms: Terms }

/** One periodic bill at the gateway: the Submit that started it, and all that followed. */
export interface Bill {
  submit: BillRow
  /** The Submit included, oldest first. */
  rows: BillRow[]
  /** The number that the scope's next row must have. */
  next: number
}

/** Groups the periodic rows of one scope. */
export function billsOf(rows: readonly Transaction[]): Bill[] {
  const periodic = rows.filter((row): row is BillRow => row.terms !== null)
  return periodic
    .filter(({ operation }) => operation === "periodic_submit")
    .map((submit) => ({
      submit,
      rows: periodic.filter((row) => row.schedule_id === submit.schedule_id),
      next: nextSequence(rows),
    }))
}

const approvedIn = ({ rows }: Bill): BillRow[] =>
  rows.filter(({ outcome }) => outcome === "approved")
const isCancel = ({ operation }: BillRow): boolean => operation === "periodic_cancel"

/** The row whose amount, terms and card the gateway has now, as far as we know. */
export function inForce(bill: Bill): BillRow {
  return approvedIn(bill).findLast((row) => !isCancel(row)) ?? bill.submit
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

export function stateOf(bill: Bill, today: Day): Schedule["state"] {
  if (bill.submit.outcome === "declined" || bill.submit.outcome === "failed") return "not_started"
  if (approvedIn(bill).some(isCancel)) return "canceled"
  if (bill.rows.some(isUndecided)) return "unknown"
  return termsAfter(inForce(bill).terms, today) ? "active" : "finished"
}

/** Whether the gateway will charge the card again, or may. */
export function isRunning(bill: Bill, today: Day): boolean {
  return ["active", "unknown"].includes(stateOf(bill, today))
}

/**
 * What the gateway should have charged up to today: each row's terms hold through the day of the
 * next. Days after a call with an unknown outcome wait for the merchant's answer.
 */
export function duePayments(bill: Bill, today: Day): DuePayment[] {
  const rows = bill.rows.filter(({ outcome }) => outcome !== "declined" && outcome !== "failed")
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

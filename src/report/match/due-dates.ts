import { DAY_MS } from "../file/date"
import type { Bill, Payment } from "../ledger"
import type { Span } from "../spelling/clock"
import { addDays, PACIFIC } from "../spelling/zone"

/** From the start of a payment's due date to the end of its last daily retry. */
export function attemptsSpan({ due_date }: Payment, { retries }: Bill): Span {
  const [from] = PACIFIC.instantsOf(Date.parse(due_date))
  return { from, to: from + (retries + 1) * DAY_MS }
}

/**
 * The payments that an attempt at this time may be for. There are two where the file's date is too
 * coarse to tell between due dates that are close together.
 */
export function paymentsAt(bill: Bill, { from, to }: Span): Payment[] {
  const [first, last] = [PACIFIC.dayAt(from), PACIFIC.dayAt(to)]
  const open = bill.payments.filter((each) => each.due_date <= last && first < each.next_date)
  const recent = open.filter(({ due_date }) => addDays(due_date, bill.retries) >= first)
  return recent.length ? recent : open.slice(-1)
}

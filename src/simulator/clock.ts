import type { Books } from "./books"
import { holdHasLapsed } from "./order"
import { addDays, atHour, dayOf, type Day } from "./pacific-time"
import { runSchedule } from "./schedule"

const SETTLEMENT_HOUR = 19

/**
 * Sets the clock and does what the gateway would have done meanwhile. Nothing here happens by the
 * real clock, or a test that ran across 7 PM Pacific would fail.
 */
export function moveClock(books: Books, to: number): void {
  const from = books.now()
  const today = dayOf(to)
  const runSchedules = (until: Day): void =>
    books.schedules.forEach((schedule) => runSchedule(books, schedule, until))
  books.setClock(to)

  const lastClosingDay = atHour(today, SETTLEMENT_HOUR) <= to ? today : addDays(today, -1)
  if (atHour(lastClosingDay, SETTLEMENT_HOUR) > from) {
    runSchedules(lastClosingDay)
    books.settle()
  }
  runSchedules(today)

  for (const order of books.orders.values()) {
    if (order.held > 0 && holdHasLapsed(order, to)) books.save({ order: { ...order, held: 0 } })
  }
}

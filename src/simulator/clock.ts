import type { Books } from "./books"
import { holdHasLapsed } from "./order"
import { daysAfter, atHour, pacificDayOf, type Day } from "./pacific-time"
import { nextDate, type Schedule } from "./schedule"

const SETTLEMENT_HOUR = 19

/**
 * Sets the clock and does what the gateway would have done meanwhile. Nothing here happens by the
 * real clock, or a test that ran across 7 PM Pacific would fail.
 */
export function moveClock(books: Books, to: number): void {
  const from = books.now()
  const today = pacificDayOf(to)
  const runSchedules = (until: Day): void =>
    books.schedules.forEach((schedule) => runSchedule(books, schedule, until))
  books.setClock(to)

  const lastClosingDay = atHour(today, SETTLEMENT_HOUR) <= to ? today : daysAfter(today, -1)
  if (atHour(lastClosingDay, SETTLEMENT_HOUR) > from) {
    runSchedules(lastClosingDay)
    books.settle()
  }
  runSchedules(today)

  for (const order of books.orders.values()) {
    if (order.held > 0 && holdHasLapsed(order, to)) books.save({ order: { ...order, held: 0 } })
  }
}

/** Makes every attempt that is due up to and including a day. */
export function runSchedule(books: Books, schedule: Schedule, until: Day): void {
  const order = books.orders.get(schedule.oid)
  const { cents, card, payments } = schedule
  const attempts = payments.length

  for (let date; order && (date = nextDate(schedule)) && date <= until;) {
    const approved = !card.declines && date.slice(0, 7) <= card.expiry
    payments.push({ date, cents, approved })
    if (approved) {
      books.enter(order, "SALE", cents, Math.min(atHour(date, 24) - 1, books.now()))
      schedule.paid += 1
    }
    schedule.failures = approved ? 0 : schedule.failures + 1
  }
  if (payments.length > attempts) books.save({ schedule })
}

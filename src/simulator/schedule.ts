import { daysAfter, addMonths, type Day } from "./pacific-time"

export type Schedule = {
  oid: string
  cents: number
  /** `d`, `m` or `y`, then a count. */
  periodicity: string
  startDate: Day
  /** Payments from `startDate` on. Null is no end. */
  installments: number | null
  paid: number
  threshold: number
  /** Declines of the payment that is now due. */
  failures: number
  cancelled: boolean
  card: { last4: string; expiry: string; declines: boolean }
  payments: { date: Day; cents: number; approved: boolean }[]
}

export function stateOf(schedule: Schedule): "active" | "finished" | "failed" | "cancelled" {
  if (schedule.cancelled) return "cancelled"
  if (schedule.paid >= (schedule.installments ?? Infinity)) return "finished"
  return schedule.failures > schedule.threshold ? "failed" : "active"
}

/** Counted from the start each time, so that January 31 comes back to March 31. */
export function dueDate({ startDate, periodicity, paid }: Schedule): Day {
  const steps = Number(periodicity.slice(1)) * paid
  if (periodicity.startsWith("d")) return daysAfter(startDate, steps)
  return addMonths(startDate, periodicity.startsWith("y") ? steps * 12 : steps)
}

/** The day of the next attempt. A declined payment is tried again daily. */
export function nextDate(schedule: Schedule): Day | null {
  return stateOf(schedule) === "active" ? daysAfter(dueDate(schedule), schedule.failures) : null
}

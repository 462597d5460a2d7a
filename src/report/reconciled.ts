import { addDays } from "../dates"
import type { Coverage } from "../modules/first-data/models/report"

/**
 * The last day of the unbroken run of clean days that begins with the earliest report. Of several
 * reports about one day, the one applied last decides. They are given in that order, latest first.
 */
export function reconciledThrough(reports: readonly Coverage[]): string | null {
  const spans = reports.flatMap(({ first_day: first, last_day: last, open_days: open }) =>
    first && last && first <= last ? [{ first, last, open }] : [],
  )
  let through: string | null = null
  let day = spans.map(({ first }) => first).sort()[0]
  const isClean = (each: string): boolean => {
    const deciding = spans.find(({ first, last }) => first <= each && each <= last)
    return deciding !== undefined && !deciding.open.includes(each)
  }
  while (day && isClean(day)) {
    through = day
    day = addDays(day, 1)
  }
  return through
}

import { addDays } from "./spelling/zone"

/** The whole days that an applied report stands for. */
export interface Coverage {
  first_day: string | null
  last_day: string | null
  /** Those with a problem that nobody has seen to. */
  open_days: string[]
}

/**
 * The last day of the unbroken run of clean days that begins with the earliest report. Of several
 * reports about one day, the one applied last decides. They are given in that order, latest first.
 */
export function reconciledThrough(reports: readonly Coverage[]): string | null {
  const spans = reports.flatMap(({ first_day: first, last_day: last, open_days: open }) =>
    first && last && first <= last ? [{ first, last, open }] : [],
  )
  let through: string | null = null
  for (let day = spans.map(({ first }) => first).sort()[0]; day; day = addDays(day, 1)) {
    const today = day
    const deciding = spans.find(({ first, last }) => first <= today && today <= last)
    if (!deciding || deciding.open.includes(day)) break
    through = day
  }
  return through
}

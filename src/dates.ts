export const SECOND_MS = 1000
export const MINUTE_MS = 60 * SECOND_MS
export const HOUR_MS = 60 * MINUTE_MS
export const DAY_MS = 24 * HOUR_MS
export const INTERVAL_UNITS = ["day", "month", "year"] as const

/** A date in the gateway's Pacific time, as YYYY-MM-DD. */
export type Day = string

export interface Interval {
  count: number
  unit: (typeof INTERVAL_UNITS)[number]
}

const PACIFIC = new Intl.DateTimeFormat("en-US", {
  timeZone: "America/Los_Angeles",
  year: "numeric",
  month: "2-digit",
  day: "2-digit",
})
const IN_WORDS = new Intl.DateTimeFormat("en-US", { timeZone: "UTC", dateStyle: "long" })

/** The gateway's date at a moment. */
export function dayOf(time: Date): Day {
  const [month, day, year] = PACIFIC.format(time).split("/")
  return `${year}-${month}-${day}`
}

export function dayInWords(day: Day): string {
  return IN_WORDS.format(new Date(day))
}

/** Counted from `start` in one step, so that January 31 gives February 28 and then March 31. */
export function addIntervals(start: Day, { count, unit }: Interval, times: number): Day {
  const date = new Date(start)
  const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth(), date.getUTCDate()]
  if (unit === "day") {
    date.setUTCDate(day + count * times)
  } else {
    const target = month + count * times * (unit === "year" ? 12 : 1)
    const lastDay = new Date(Date.UTC(year, target + 1, 0)).getUTCDate()
    date.setUTCFullYear(year, target, Math.min(day, lastDay))
  }
  return date.toISOString().replace(/T.*/, "")
}

export function addDays(day: Day, days: number): Day {
  return addIntervals(day, { count: days, unit: "day" }, 1)
}

/** A stretch of time, with both of its ends. */
export interface Span {
  from: number
  to: number
}

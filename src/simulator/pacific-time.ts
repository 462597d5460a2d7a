/** A calendar day as YYYY-MM-DD, which sorts as text. */
export type Day = string

const HOUR_MS = 3_600_000
const DAY_MS = 24 * HOUR_MS

const offsetFormat = new Intl.DateTimeFormat("en-US", {
  timeZone: "America/Los_Angeles",
  timeZoneName: "shortOffset",
})

function offsetAt(instant: number): number {
  return Number(offsetFormat.format(instant).split("GMT")[1]) * HOUR_MS
}

/** A date whose UTC fields read as a clock in the Pacific zone does. */
function wallClock(instant: number): Date {
  return new Date(instant + offsetAt(instant))
}

function instantOf(wall: number): number {
  return wall - offsetAt(wall - offsetAt(wall))
}

function dayFrom(utc: number | Date): Day {
  return new Date(utc).toISOString().slice(0, 10)
}

export function pacificDayOf(instant: number): Day {
  return dayFrom(wallClock(instant))
}

export function atHour(day: Day, hour: number): number {
  return instantOf(Date.parse(day) + hour * HOUR_MS)
}

/** The same time of day, so many days later, also across a change to or from daylight time. */
export function daysLater(instant: number, days: number): number {
  return days === 0 ? instant : instantOf(wallClock(instant).getTime() + days * DAY_MS)
}

export function isDay(text: string): boolean {
  return !Number.isNaN(Date.parse(text)) && dayFrom(Date.parse(text)) === text
}

export function daysAfter(day: Day, days: number): Day {
  return dayFrom(Date.parse(day) + days * DAY_MS)
}

/** A day that the month lacks becomes its last. */
export function addMonths(day: Day, months: number): Day {
  const date = new Date(day)
  const year = date.getUTCFullYear()
  const month = date.getUTCMonth() + months
  return dayFrom(Math.min(Date.UTC(year, month, date.getUTCDate()), Date.UTC(year, month + 1, 0)))
}

/** As the gateway writes a time: `Sun Jan 6 21:41:31 2008`. */
export function inWords(instant: number): string {
  const [weekday, date, month, year, time] = wallClock(instant).toUTCString().split(/,? /)
  return `${weekday} ${month} ${Number(date)} ${time} ${year}`
}

import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../dates"

export type DateOrder = "month_first" | "day_first"

/**
 * What a clock on the wall showed, as the instant at which UTC's shows the same. It is there once
 * for each order of day and month, and is NaN for an order in which the cell is no date.
 */
export interface WallTime extends Record<DateOrder, number> {
  /** The cell's smallest unit. Excel drops the seconds. */
  step: number
  /** The cell named its zone, and has been turned into UTC. */
  hasZone: boolean
}

const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ")
/** By the first letter of a zone such as EST or PDT. */
const STANDARD_HOURS: Partial<Record<string, number>> = { e: -5, c: -6, m: -7, p: -8 }
const TIME =
  /(?:(?<=\d)t|\b)(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?(?: ?([ap])\.? ?m\b\.?)?(?: ?(?:gmt|utc)?([+-])(\d\d):?(\d\d)?\b| ?(z|utc|gmt|[ecmp][sd]t)\b)?/
const FILLERS = /\b(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th)\b|\b(at|of|[ecmp]t)\b/g
/** Excel counts days from here. */
const SERIAL_START = Date.UTC(1899, 11, 30)

export function readDate(cell: string): WallTime | undefined {
  const text = cell.toLowerCase()
  if (/^[3-6]\d{4}([.,]\d+)?$/.test(text)) {
    const seconds = Math.round(Number(text.replace(",", ".")) * 86_400)
    return unambiguous(SERIAL_START + seconds * 1000, /\D/.test(text) ? SECOND_MS : DAY_MS, false)
  }
  if (/^[12]\d{9}$/.test(text)) return unambiguous(Number(text) * 1000, SECOND_MS, true)

  const clock = TIME.exec(text)
  const [monthFirst, dayFirst] = readDay(clock ? text.replace(clock[0], " ") : text)
  const time = clock ? timeOfDay(clock) : 0
  if (Number.isNaN(time) || (Number.isNaN(monthFirst) && Number.isNaN(dayFirst))) return undefined
  return {
    month_first: monthFirst + time,
    day_first: dayFirst + time,
    step: clock ? (clock[3] ? SECOND_MS : MINUTE_MS) : DAY_MS,
    hasZone: Boolean(clock?.[5] ?? clock?.[8]),
  }
}

function unambiguous(time: number, step: number, hasZone: boolean): WallTime {
  return { month_first: time, day_first: time, step, hasZone }
}

function timeOfDay(clock: RegExpExecArray): number {
  const [hour = 0, minute = 0, second = 0] = clock.slice(1, 4).map((part) => Number(part ?? 0))
  const [half, sign, zoneHours, zoneMinutes = "0", zoneName = ""] = clock.slice(4)
  if (hour > (half ? 12 : 23) || minute > 59 || second > 59) return NaN
  const hours = half ? (hour % 12) + (half === "p" ? 12 : 0) : hour
  const ahead = sign
    ? Number(`${sign}1`) * (Number(zoneHours) + Number(zoneMinutes) / 60)
    : (STANDARD_HOURS[zoneName.charAt(0)] ?? 0) + (zoneName.endsWith("dt") ? 1 : 0)
  return (hours - ahead) * HOUR_MS + minute * MINUTE_MS + second * SECOND_MS
}

function readDay(text: string): [monthFirst: number, dayFirst: number] {
  const spaced = text.replace(FILLERS, " ").replace(/^\s*(20\d\d)(\d\d)(\d\d)\s*$/, "$1 $2 $3")
  const parts = spaced.match(/\d+|\p{L}+/gu) ?? []
  const [first = "", second = "", third = ""] = parts
  if (parts.length !== 3) return [NaN, NaN]
  const both = (day: number): [number, number] => [day, day]
  if (/^\d{4}$/.test(first)) return both(midnightOf(first, second, third))
  if (/\D/.test(first)) return both(midnightOf(third, first, second))
  if (/\D/.test(second)) return both(midnightOf(third, second, first))
  return [midnightOf(third, first, second), midnightOf(third, second, first)]
}

function midnightOf(yearText: string, monthText: string, dayText: string): number {
  if (!/^(20)?\d\d$/.test(yearText)) return NaN
  const month = /\D/.test(monthText) ? MONTHS.indexOf(monthText.slice(0, 3)) : Number(monthText) - 1
  const date = new Date(Date.UTC(2000 + Number(yearText.slice(-2)), month, Number(dayText)))
  const exists = date.getUTCMonth() === month && date.getUTCDate() === Number(dayText)
  return exists ? date.getTime() : NaN
}

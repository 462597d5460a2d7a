import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../dates"

/** The zones that a US merchant's Virtual Terminal may be set to, the gateway's own first. */
export const TIME_ZONES = [
  "America/Los_Angeles",
  "America/New_York",
  "America/Chicago",
  "America/Denver",
  "America/Phoenix",
  "America/Anchorage",
  "Pacific/Honolulu",
  "UTC",
] as const

/** Turns a wall clock's time into instants, and back. */
export class TimeZone {
  readonly #format: Intl.DateTimeFormat
  readonly #offsets = new Map<number, number>()

  /** The name is one of TIME_ZONES, or an offset such as "+05:30". */
  constructor(readonly name: string) {
    this.#format = new Intl.DateTimeFormat("en-US", { timeZone: name, timeZoneName: "longOffset" })
  }

  /** The two differ in the hour that comes twice when daylight time ends. */
  instantsOf(wall: number): [earliest: number, latest: number] {
    const midnight = wall - (wall % DAY_MS)
    const [before, after] = [this.#offset(midnight - DAY_MS), this.#offset(midnight + 2 * DAY_MS)]
    if (before === after) return [wall - before, wall - before]
    const fitting = [before, after].filter((offset) => this.#offset(wall - offset) === offset)
    return [wall - (fitting[0] ?? before), wall - (fitting.at(-1) ?? before)]
  }

  dayAt(instant: number): string {
    return wallDayOf(instant + this.#offset(instant))
  }

  #offset(instant: number): number {
    const hour = Math.floor(instant / HOUR_MS)
    let offset = this.#offsets.get(hour)
    if (offset === undefined) {
      const [, sign = "+", hours = 0, minutes = 0] =
        /GMT([+-])(\d\d):(\d\d)/.exec(this.#format.format(instant)) ?? []
      offset = Number(`${sign}1`) * (Number(hours) * HOUR_MS + Number(minutes) * MINUTE_MS)
      this.#offsets.set(hour, offset)
    }
    return offset
  }
}

const known = new Map<string, TimeZone>()

/** A zone is slow to make. */
export function zoneNamed(name: string): TimeZone {
  const zone = known.get(name) ?? new TimeZone(name)
  known.set(name, zone)
  return zone
}

/** Subscriptions fall due by this one's days. */
export const GATEWAY_ZONE = zoneNamed(TIME_ZONES[0])

export const wallDayOf = (wall: number): string => new Date(wall).toISOString().slice(0, 10)

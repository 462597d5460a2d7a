import { DAY_MS, HOUR_MS, MINUTE_MS, type Span } from "../../dates"
import type { LedgerRow } from "../../modules/first-data/reports/ledger-extract"
import type { DateOrder } from "../file/date"
import type { ReportRow } from "../file/row"
import { lowest, Tally } from "../groups"
import { timeOf } from "../ledger"
import { GATEWAY_ZONE, TIME_ZONES, zoneNamed, type TimeZone } from "./zone"

/** How far the report's time of a transaction may be from the ledger's. */
export const TOLERANCE_MS = 2 * MINUTE_MS
/** Honolulu is this far behind UTC, and every other zone that we expect lies between. */
const WIDEST_OFFSET_MS = 10 * HOUR_MS
const QUARTER_MS = 15 * MINUTE_MS

/** A row that belongs to a charge, with the charge's calls of the same amount. */
export interface Sample {
  row: ReportRow
  calls: LedgerRow[]
}

/** How the file's dates are to be read. Without a zone, each could be any of ten hours. */
export class Clock {
  constructor(
    readonly order: DateOrder,
    readonly zone: TimeZone | undefined,
  ) {}

  spanOf({ time }: ReportRow): Span {
    const wall = time[this.order]
    const [from, latest] = this.zone?.instantsOf(wall) ?? [wall, wall + WIDEST_OFFSET_MS]
    return { from, to: latest + time.step - 1 }
  }

  /** The one instant that the ledger is given for a row. */
  likelyTimeOf({ time }: ReportRow): number {
    const noon = time.step === DAY_MS ? DAY_MS / 2 : 0
    return (this.zone ?? GATEWAY_ZONE).instantsOf(time[this.order] + noon)[0]
  }

  /** The row's date, as precise as the file has it. Of two copies, one begins with the other. */
  textOf({ time }: ReportRow): string {
    const length = { [DAY_MS]: 10, [MINUTE_MS]: 16 }[time.step] ?? 19
    return new Date(time[this.order]).toISOString().slice(0, length).replace("T", " ")
  }

  /** The day under which the file would list something. */
  dayAt(instant: number): string {
    return (this.zone ?? GATEWAY_ZONE).dayAt(instant)
  }
}

/** Zero where the two overlap. */
export function distance(a: Span, b: Span): number {
  return Math.max(0, a.from - b.to, b.from - a.to)
}

export function isNear(span: Span, call: LedgerRow): boolean {
  return distance(span, timeOf(call)) <= TOLERANCE_MS
}

/** Whether the month comes first: by the dates that only one order allows, or else by the ledger. */
export function learnDateOrder(
  rows: readonly ReportRow[],
  samples: Sample[],
): DateOrder | undefined {
  if (rows.every(({ time }) => time.month_first === time.day_first)) return "month_first"
  const tally = new Tally()
  for (const { time } of rows) {
    if (Number.isNaN(time.day_first)) tally.add("month_first")
    if (Number.isNaN(time.month_first)) tally.add("day_first")
  }
  if (tally.size) return (tally.leader as DateOrder | undefined) ?? "month_first"
  for (const { row, calls } of samples) {
    for (const order of ["month_first", "day_first"] as const) {
      const gaps = calls.map((call) => Math.abs(row.time[order] - timeOf(call).from))
      if (gaps.some((gap) => gap < 2 * DAY_MS)) tally.add(order)
    }
  }
  return tally.leader as DateOrder | undefined
}

/** The zone in which most rows fall at the time of their calls. A tie goes to the one known before. */
export function learnZone(all: Sample[], order: DateOrder, known?: string): TimeZone | undefined {
  const samples = all.filter(({ row }) => row.time.step < DAY_MS)
  const names = [known, ...TIME_ZONES, commonOffset(samples, order)].filter(
    (name) => name !== undefined,
  )
  const fits = names.map((name) => {
    const clock = new Clock(order, zoneNamed(name))
    const near = samples.filter(({ row, calls }) => calls.some((c) => isNear(clock.spanOf(row), c)))
    return { zone: clock.zone, count: near.length }
  })
  const [best] = lowest(fits, ({ count }) => -count)
  return best && best.count > 0 && best.count * 2 >= samples.length ? best.zone : undefined
}

/** For a zone outside our list. One row alone could be a Return that was made hours after its Sale. */
function commonOffset(samples: Sample[], order: DateOrder): string | undefined {
  const tally = new Tally()
  for (const { row, calls } of samples) {
    const quarters = calls.map((call) =>
      Math.round((row.time[order] - timeOf(call).from) / QUARTER_MS),
    )
    for (const each of new Set(quarters)) if (Math.abs(each) <= 14 * 4) tally.add(String(each))
  }
  const { leader = "" } = tally
  if ((tally.get(leader) ?? 0) < 2) return undefined
  const size = new Date(Math.abs(Number(leader)) * QUARTER_MS).toISOString().slice(11, 16)
  return `${Number(leader) < 0 ? "-" : "+"}${size}`
}

import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../dates"
import { addTo } from "../groups"
import { inSlices } from "../pace"
import type { WallTime } from "./date"
import type { ReportRow } from "./row"

// Exports that were pasted together may overlap, and each may have been through a spreadsheet.

/** Bounds the search where a file has one order thousands of times. */
const MAX_ALIKE = 500
/** From Honolulu to UTC. */
const MAX_ZONE_GAP_MS = 10 * HOUR_MS

/** A spreadsheet that has dropped the time, or the seconds, may write zeros in their place. */
function coarsestStepOf({ month_first, day_first }: WallTime): number {
  const wall = month_first || day_first
  return [DAY_MS, MINUTE_MS].find((step) => wall % step === 0) ?? SECOND_MS
}

/** Whether two cells can be the same time, once the finer is cut to the other's precision. */
function mayBeSameTime(a: WallTime, b: WallTime): boolean {
  const step = Math.max(coarsestStepOf(a), coarsestStepOf(b))
  const isSame = (x: number, y: number): boolean => Math.floor(x / step) === Math.floor(y / step)
  if (isSame(a.month_first, b.month_first) || isSame(a.day_first, b.day_first)) return true
  // One export may have the day first. Only a time of day tells that from a second transaction.
  return step < DAY_MS && (isSame(a.month_first, b.day_first) || isSame(a.day_first, b.month_first))
}

/** Of a long number, a spreadsheet drops the leading zeros or keeps only the first digits. */
function mayBeSameApproval(a: ReportRow, b: ReportRow): boolean {
  const [one, other] = [a, b].map(({ approval }) => approval.toLowerCase().replace(/^0+/, ""))
  const isRounded = [a, b].some(({ approval }) => /^\d[.,]\d+e\+\d+$/i.test(approval))
  return one === other || (isRounded && a.form === b.form)
}

/** Whether two rows have one approval code, which a second transaction would not have. */
export function haveSameCode(a: ReportRow, b: ReportRow): boolean {
  return /[1-9]\d{3}/.test(a.approval) && a.approval === b.approval
}

/** The Virtual Terminal's time zone may have been changed between two exports. */
function differByZone(a: WallTime, b: WallTime): boolean {
  const step = Math.max(a.step, b.step)
  const gap = Math.abs(Math.floor(a.month_first / step) - Math.floor(b.month_first / step)) * step
  return gap <= MAX_ZONE_GAP_MS && gap % HOUR_MS === 0
}

/** Whether nothing in two rows of one kind shows that they are two. Their words for it may differ. */
export function mayBeCopies(a: ReportRow, b: ReportRow): boolean {
  if (a.order !== b.order || a.cents !== b.cents) return false
  if (haveSameCode(a, b) && differByZone(a.time, b.time)) return true
  return mayBeSameTime(a.time, b.time) && mayBeSameApproval(a, b)
}

/**
 * Gives the rows of a file's parts, with those that several exports have only once. A part is what
 * stands below one header. Rows of another precision are of another export too.
 */
export async function withoutCopies(parts: ReportRow[][]): Promise<ReportRow[]> {
  for (const part of parts) {
    const step = part.reduce((least, { time }) => Math.min(least, coarsestStepOf(time)), DAY_MS)
    for (const { time } of part) time.step = Math.max(time.step, step)
  }
  // The finest come first, so that it is the coarser copy that goes.
  const sources = [SECOND_MS, MINUTE_MS, DAY_MS]
    .flatMap((step) => parts.map((part) => part.filter(({ time }) => time.step === step)))
    .filter((rows) => rows.length > 0)
  if (sources.length < 2) return parts.flat()

  const kept = new Map<string, ReportRow[]>()
  const copies = new Set<ReportRow>()
  const keyOf = ({ order, type, cents }: ReportRow): string => `${order} ${type} ${cents}`
  for (const rows of sources) {
    // Two rows of one export are two transactions, so each needs an original of its own.
    const copied = new Set<ReportRow>()
    await inSlices(rows, (row) => {
      const earlier = kept.get(keyOf(row))?.slice(0, MAX_ALIKE)
      const original = earlier?.find((each) => !copied.has(each) && mayBeCopies(each, row))
      if (!original) return
      copied.add(original)
      copies.add(row)
    })
    for (const row of rows) if (!copies.has(row)) addTo(kept, keyOf(row), row)
  }
  return parts.flat().filter((row) => !copies.has(row))
}

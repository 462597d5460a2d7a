import type { Span } from "../../dates"
import type { LedgerRow } from "../../modules/first-data/reports/ledger-extract"
import { lowest } from "../groups"
import { isApproved, kindOf, timeOf } from "../ledger"
import { distance, isNear, TOLERANCE_MS } from "../spelling/clock"
import type { ReportEntry } from "../spelling/reading"

/** A shorter reference could be part of any approval code. */
const MIN_REFERENCE_LENGTH = 7
/** A row that names the call's reference fits better than any that is only near in time. */
const BY_REFERENCE = -1
const ZEROED_TIME = / 00:00(:00)?$|(?<=:\d\d):00$/

type Score = (entry: ReportEntry, call: LedgerRow) => number

/** How well a row fits a call in time: lower is better, and Infinity is not at all. */
export function misfit(entry: ReportEntry, call: LedgerRow): number {
  const { reference, reported_time: reported } = call
  if (reported) {
    if (reported === entry.date) return 0
    // One of the two files may have lost its seconds or its times, or have zeros for them.
    const [a = "", b = ""] = [reported, entry.date].map((text) => text.replace(ZEROED_TIME, ""))
    return a.startsWith(b) || b.startsWith(a) ? 1 : Infinity
  }
  const isNamed =
    reference && reference.length >= MIN_REFERENCE_LENGTH && entry.row.approval.includes(reference)
  if (isNamed) return BY_REFERENCE
  return isNear(entry, call) ? distance(entry, timeOf(call)) : Infinity
}

/** Whether a call came from an earlier report, and this one has a row of its kind and time. */
export function wasReportedAmong(entries: readonly ReportEntry[], call: LedgerRow): boolean {
  if (!call.reported_time) return false
  return entries.some((entry) => entry.kind === kindOf(call) && misfit(entry, call) < Infinity)
}

/** Gives each call of a charge its row, the surest pairs first. */
export function pairUp(
  calls: readonly LedgerRow[],
  entries: readonly ReportEntry[],
  file: Span,
): Map<LedgerRow, ReportEntry> {
  const pairs = new Map<LedgerRow, ReportEntry>()
  const paired = new Set<ReportEntry>()
  const pass = (outcomes: LedgerRow["outcome"][], score: Score): void => {
    const inTurn = outcomes.flatMap((outcome) => calls.filter((each) => each.outcome === outcome))
    for (const call of inTurn) {
      if (pairs.has(call)) continue
      const free = entries.filter((entry) => !paired.has(entry) && entry.kind === kindOf(call))
      const [entry] = lowest(free, (each) => score(each, call))
      if (!entry) continue
      pairs.set(call, entry)
      paired.add(entry)
    }
  }

  const [initial] = calls
  // An order has one initial call, so the time does not matter for it. It does for one refund of many.
  const belongsInFile = (call: LedgerRow): boolean => {
    if (!initial || call === initial || wasReportedAmong(entries, call)) return true
    const time = timeOf(call).from
    const followsPair = [...pairs.keys()].some((each) => timeOf(each).from <= time)
    const isMisdated = file.to + TOLERANCE_MS < timeOf(initial).from
    return (time >= file.from || followsPair) && (time <= file.to || isMisdated)
  }
  const bySameAmountAndTime: Score = (entry, call) =>
    isApprovalOf(entry, call) ? misfit(entry, call) : Infinity
  const bySameAmount: Score = (entry, call) => {
    const isExpected = belongsInFile(call) || entry.kind === "void"
    return isApprovalOf(entry, call) && isExpected ? distance(entry, timeOf(call)) : Infinity
  }
  const withOtherAmount: Score = (entry, call) => {
    // The Void of a refund is not the Void of the charge.
    if (!entry.isApproved || (entry.kind === "void" && entry.row.cents > 0)) return Infinity
    const isRefund = entry.kind === "return"
    const mustHaveRow = isApproved(call) && belongsInFile(call)
    if (call === initial || (mustHaveRow && !isRefund)) return 0
    const fit = misfit(entry, call)
    const isLikely = mustHaveRow || (belongsInFile(call) && !isRefund)
    return fit === BY_REFERENCE || isLikely ? fit : Infinity
  }
  const asDecline: Score = (entry, call) => {
    if (entry.isApproved) return Infinity
    if (call === initial) return 0
    return hasAmountOf(entry, call) || entry.kind === "void" ? misfit(entry, call) : Infinity
  }

  pass(["approved", "unknown"], bySameAmountAndTime)
  pass(["approved", "unknown"], bySameAmount)
  pass(["approved", "unknown"], withOtherAmount)
  pass(["declined", "failed", "unknown", "approved"], asDecline)
  return pairs
}

const hasAmountOf = (entry: ReportEntry, call: LedgerRow): boolean =>
  entry.row.cents === call.amount_cents

const isApprovalOf = (entry: ReportEntry, call: LedgerRow): boolean =>
  entry.isApproved && hasAmountOf(entry, call)

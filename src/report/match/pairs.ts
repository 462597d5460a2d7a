import { lowest } from "../groups"
import { isApproved, kindOf, type Call } from "../ledger"
import { distance, isNear, TOLERANCE_MS, type Span } from "../spelling/clock"
import type { Entry } from "../spelling/reading"

/** A shorter reference could be part of any approval code. */
const DISTINCTIVE_LENGTH = 7
/** A row that names the call's reference fits better than any that is only near in time. */
const BY_REFERENCE = -1

type Score = (entry: Entry, call: Call) => number

/** How well a row fits a call in time: lower is better, and Infinity is not at all. */
export function misfit(entry: Entry, call: Call): number {
  const { reference, reported_time: reported } = call
  if (reported)
    return reported.startsWith(entry.date) || entry.date.startsWith(reported) ? 0 : Infinity
  const isNamed =
    reference && reference.length >= DISTINCTIVE_LENGTH && entry.row.approval.includes(reference)
  if (isNamed) return BY_REFERENCE
  return isNear(entry, call) ? distance(entry, call) : Infinity
}

/** Gives each call of a charge its row, the surest pairs first. */
export function pairUp(
  calls: readonly Call[],
  entries: readonly Entry[],
  file: Span,
): Map<Call, Entry> {
  const pairs = new Map<Call, Entry>()
  const taken = new Set<Entry>()
  const pass = (outcomes: Call["outcome"][], score: Score): void => {
    for (const call of outcomes.flatMap((outcome) =>
      calls.filter((each) => each.outcome === outcome),
    )) {
      if (pairs.has(call)) continue
      const free = entries.filter((entry) => !taken.has(entry) && entry.kind === kindOf(call))
      const [entry] = lowest(free, (each) => score(each, call))
      if (!entry) continue
      pairs.set(call, entry)
      taken.add(entry)
    }
  }

  const [opening] = calls
  // An order has one opening, so the time does not matter for it. It does for one refund of many.
  const belongsInFile = (call: Call): boolean => {
    const hasStarted =
      call.time >= file.from || [...pairs.keys()].some(({ time }) => time <= call.time)
    const isMisdated = file.to + TOLERANCE_MS < (opening?.time ?? 0)
    return call === opening || (hasStarted && (call.time <= file.to || isMisdated))
  }
  const bySameAmountAndTime: Score = (entry, call) =>
    isApprovalOf(entry, call) ? misfit(entry, call) : Infinity
  const bySameAmount: Score = (entry, call) => {
    const isExpected = belongsInFile(call) || entry.kind === "void"
    return isApprovalOf(entry, call) && isExpected ? distance(entry, call) : Infinity
  }
  const withOtherAmount: Score = (entry, call) => {
    // The Void of a refund is not the Void of the charge.
    if (!entry.isApproved || (entry.kind === "void" && entry.row.cents > 0)) return Infinity
    const isRefund = entry.kind === "return"
    const mustHaveRow = isApproved(call) && belongsInFile(call)
    if (call === opening || (mustHaveRow && !isRefund)) return 0
    const fit = misfit(entry, call)
    const isLikely = mustHaveRow || (belongsInFile(call) && !isRefund)
    return fit === BY_REFERENCE || isLikely ? fit : Infinity
  }
  const asDecline: Score = (entry, call) => {
    if (entry.isApproved) return Infinity
    if (call === opening) return 0
    return hasAmountOf(entry, call) || entry.kind === "void" ? misfit(entry, call) : Infinity
  }

  pass(["approved", "unknown"], bySameAmountAndTime)
  pass(["approved", "unknown"], bySameAmount)
  pass(["approved", "unknown"], withOtherAmount)
  pass(["declined", "failed", "unknown", "approved"], asDecline)
  return pairs
}

const hasAmountOf = (entry: Entry, call: Call): boolean => entry.row.cents === call.amount_cents

const isApprovalOf = (entry: Entry, call: Call): boolean =>
  entry.isApproved && hasAmountOf(entry, call)

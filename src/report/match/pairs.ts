import { lowest } from "../groups"
import { kindOf, type Call } from "../ledger"
import { distance, isNear, TOLERANCE_MS, type Span } from "../spelling/clock"
import type { Entry } from "../spelling/reading"

/** A shorter reference could be part of any approval code. */
const DISTINCTIVE_LENGTH = 7

/** How well a row fits a call in time: lower is better, and Infinity is not at all. */
export function misfit(entry: Entry, call: Call): number {
  const { reference, reported_time: reported } = call
  if (reported)
    return reported.startsWith(entry.date) || entry.date.startsWith(reported) ? 0 : Infinity
  const isNamed =
    reference && reference.length >= DISTINCTIVE_LENGTH && entry.row.approval.includes(reference)
  if (isNamed) return -1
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
  const pass = (outcomes: Call["outcome"][], score: (entry: Entry, call: Call) => number): void => {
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
  const isSame = (entry: Entry, call: Call): boolean => entry.row.cents === call.amount_cents
  // The Void of a refund is not the Void of the charge.
  const couldBe = (entry: Entry): boolean =>
    entry.isApproved && (entry.kind !== "void" || entry.row.cents === 0)

  pass(["approved", "unknown"], (e, c) => (e.isApproved && isSame(e, c) ? misfit(e, c) : Infinity))
  pass(["approved", "unknown"], (e, c) =>
    e.isApproved && isSame(e, c) && (belongsInFile(c) || e.kind === "void")
      ? distance(e, c)
      : Infinity,
  )
  // What is left has another amount or another outcome.
  pass(["approved", "unknown"], (e, c) => {
    if (!couldBe(e)) return Infinity
    if (c === opening || (c.outcome === "approved" && e.kind !== "return" && belongsInFile(c)))
      return 0
    const isSure =
      misfit(e, c) < 0 || (belongsInFile(c) && (c.outcome === "approved" || e.kind !== "return"))
    return isSure ? misfit(e, c) : Infinity
  })
  pass(["declined", "failed", "unknown", "approved"], (e, c) => {
    if (e.isApproved) return Infinity
    return c === opening ? 0 : isSame(e, c) || e.kind === "void" ? misfit(e, c) : Infinity
  })
  return pairs
}

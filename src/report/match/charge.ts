import type { LedgerRow } from "../../modules/first-data/reports/ledger-extract"
import { sumCents } from "../../money"
import { isApproved, kindOf, mayHaveHappened, timeOf } from "../ledger"
import type { ReportEntry } from "../spelling/reading"
import { compareCall, listMissing, offerAbsence, resolveByRow } from "./answers"
import { Findings, inFile, inLedger, named, type MatchContext } from "./findings"
import { pairUp, wasReportedAmong } from "./pairs"
import { TerminalWork } from "./terminal"
import { approvalInLedger, withMarksAsVoids } from "./voids"

/** One charge, as the ledger and the file have it. */
interface Sides {
  initial: LedgerRow
  calls: LedgerRow[]
  entries: ReportEntry[]
  pairs: Map<LedgerRow, ReportEntry>
  /** A later row, which shows that an unknown initial call without a row went through. */
  proof?: ReportEntry
}

/** Compares one charge's ledger rows, oldest first, with its rows in the file. */
export function matchCharge(
  calls: LedgerRow[],
  given: readonly ReportEntry[],
  context: MatchContext,
): Findings {
  const found = new Findings()
  const [initial] = calls
  if (!initial) return found
  const entries = withMarksAsVoids(given.filter(({ kind }) => kind !== "other"))

  if (calls.some(({ outcome }) => outcome === "in_flight")) {
    const message = "A call on this payment is waiting for the gateway. Import the report again."
    for (const entry of given) found.problem("waiting", initial, inFile(entry), message)
  } else {
    const pairs = pairUp(calls, entries, context.reading.period)
    const isOpen = initial.outcome === "unknown" && !pairs.has(initial)
    const later = entries.find((entry) => entry.isApproved && entry.kind !== kindOf(initial))
    const sides = { initial, calls, entries, pairs, proof: isOpen ? later : undefined }
    const agrees = comparePairs(found, sides)
    if (sides.proof) resolveByRow(found, initial, sides.proof)
    const isDecided = compareUnshown(found, sides, context)
    compareUnexplained(found, sides, context, agrees && isDecided)
  }
  const listed = new Set(found.problems.map(({ line }) => line))
  found.matched = given.filter(({ row }) => !listed.has(row.line)).length
  return found
}

function comparePairs(found: Findings, sides: Sides): boolean {
  let agrees = true
  for (const [call, entry] of sides.pairs) {
    const mayBeZero = entry.kind === "void" || isVoided(sides) || isReturnedInFull(sides, call)
    const isSame = compareCall(found, call, entry, mayBeZero)
    agrees &&= isSame
    const shown = isSame ? call.amount_cents : entry.row.approvedCents || entry.row.cents
    const sign = signOf(call, sides)
    found.movements.push({
      day: inFile(entry).day,
      file: entry.isApproved ? sign * shown : 0,
      ledger: isApproved(call) ? sign * call.amount_cents : 0,
    })
  }
  return agrees
}

/** Calls that have no row. Gives false if one of them is still unknown. */
function compareUnshown(found: Findings, sides: Sides, context: MatchContext): boolean {
  const { initial, calls, entries, pairs, proof } = sides
  const isZeroed = entries.some(({ kind, row }) => kind === "charge" && row.cents === 0)
  const isOwed = (call: LedgerRow): boolean => {
    // A Void may be only a mark on a row from before this file, and what it undid may be left out.
    if (call.operation === "void") return context.hasVoidRows || pairs.has(initial)
    return !isVoided(sides) && !(isZeroed && call.operation === "credit")
  }

  const isCovered = (call: LedgerRow): boolean =>
    context.covers(timeOf(call)) || wasReportedAmong(entries, call)

  let isDecided = true
  for (const call of calls) {
    if (pairs.has(call) || !kindOf(call) || (call === initial && proof)) continue
    if (call.outcome === "unknown") {
      const isAbsent = isOwed(call) && offerAbsence(found, context, call)
      isDecided &&= isAbsent
    } else if (isApproved(call) && isOwed(call) && isCovered(call)) {
      listMissing(found, context, call)
      const ledger = signOf(call, sides) * call.amount_cents
      found.movements.push({ day: inLedger(context, call).day, file: 0, ledger })
    }
  }
  return isDecided
}

/** Approved rows that have no call. */
function compareUnexplained(
  found: Findings,
  { initial, calls, entries, pairs, proof }: Sides,
  context: MatchContext,
  isAgreed: boolean,
): void {
  const paired = new Set(pairs.values())
  const unexplained = entries.filter((entry) => entry.isApproved && !paired.has(entry))
  if (!unexplained.length) return
  const happened = calls.filter(
    (call) => isApproved(call) || pairs.get(call)?.isApproved || (call === initial && proof),
  )
  if (isAgreed && happened.includes(initial)) {
    const approved = happened.map((call) => approvalInLedger(call, pairs.get(call)))
    const isOver = happened.some(({ operation }) => ["void", "check_return"].includes(operation))
    return new TerminalWork(found, context, initial, approved, isOver).enter(unexplained)
  }
  for (const entry of unexplained) {
    const shown = `The report shows an approved ${named(entry.kind, entry.row.cents)}`
    const state = isAgreed
      ? "the ledger has as not made."
      : "has an unknown outcome or another problem. See to that first."
    const kind = isAgreed ? "other_outcome" : "waiting"
    found.problem(kind, initial, inFile(entry), `${shown} on a payment that ${state}`)
    found.countAlone(entry)
  }
}

function isVoided({ calls, entries }: Sides): boolean {
  return (
    calls.some((call) => call.operation === "void" && isApproved(call)) ||
    entries.some((entry) => entry.kind === "void" && entry.isApproved)
  )
}

/** The manual says that such an order appears in the reports with an amount of 0.00. */
function isReturnedInFull({ calls, entries, pairs }: Sides, charge: LedgerRow): boolean {
  const returns = entries.filter((entry) => entry.kind === "return" && entry.isApproved)
  const refunds = calls.filter(
    (call) => call.operation === "credit" && isApproved(call) && !pairs.has(call),
  )
  const returned = sumCents(returns.map(({ row }) => row.cents))
  return returned + sumCents(refunds.map((call) => call.amount_cents)) === charge.amount_cents
}

/** Whether a call brings money in, pays it out, or does neither. */
function signOf(call: LedgerRow, { calls }: Sides): number {
  const kind = kindOf(call)
  const isCaptured = calls.some((each) => kindOf(each) === "charge" && mayHaveHappened(each))
  if (kind === "charge") return 1
  return kind === "return" || (kind === "void" && isCaptured) ? -1 : 0
}

import { isApproved, kindOf, mayHaveHappened, type Call } from "../ledger"
import type { Entry } from "../spelling/reading"
import { answer, compareCall, listMissing, offerAbsence } from "./answers"
import { Findings, inFile, inLedger, named, type Context } from "./findings"
import { pairUp } from "./pairs"
import { TerminalWork } from "./terminal"
import { standingOf, withMarksAsVoids } from "./voids"

/** One charge, as the ledger and the file have it. */
interface Sides {
  opening: Call
  calls: Call[]
  entries: Entry[]
  pairs: Map<Call, Entry>
}

/** Compares one charge's ledger rows, oldest first, with its rows in the file. */
export function matchCharge(calls: Call[], given: readonly Entry[], context: Context): Findings {
  const found = new Findings()
  const [opening] = calls
  if (!opening) return found
  const entries = withMarksAsVoids(given.filter(({ kind }) => kind !== "other"))

  if (calls.some(({ outcome }) => outcome === "in_flight")) {
    const message = "A call on this payment is waiting for the gateway. Import the report again."
    for (const entry of given) found.problem("waiting", opening, inFile(entry), message)
  } else {
    const pairs = pairUp(calls, entries, context.reading.period)
    const sides = { opening, calls, entries, pairs }
    const agrees = comparePairs(found, sides)
    const proven = answerByImplication(found, sides)
    const isDecided = compareUnshown(found, sides, context, proven)
    compareUnexplained(found, sides, context, { isAgreed: agrees && isDecided, proven })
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

/** Nothing can be captured, returned or voided unless the opening went through. */
function answerByImplication(found: Findings, { opening, entries, pairs }: Sides): boolean {
  const proof = entries.find((entry) => entry.isApproved && entry.kind !== kindOf(opening))
  if (opening.outcome !== "unknown" || pairs.has(opening) || !proof) return false
  answer(found, opening, proof)
  return true
}

/** Calls that have no row. Gives false if one of them is still unknown. */
function compareUnshown(found: Findings, sides: Sides, context: Context, proven: boolean): boolean {
  const { opening, calls, entries, pairs } = sides
  const isZeroed = entries.some(({ kind, row }) => kind === "charge" && row.cents === 0)
  const isOwed = (call: Call): boolean => {
    // A Void may be only a mark on a row from before this file, and what it undid may be left out.
    if (call.operation === "void") return context.hasVoidRows || pairs.has(opening)
    return !isVoided(sides) && !(isZeroed && call.operation === "credit")
  }

  let isDecided = true
  for (const call of calls) {
    if (pairs.has(call) || !kindOf(call) || (call === opening && proven)) continue
    if (call.outcome === "unknown") {
      const isAbsent = isOwed(call) && offerAbsence(found, context, call)
      isDecided &&= isAbsent
    } else if (isApproved(call) && isOwed(call) && context.covers(call)) {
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
  { opening, calls, entries, pairs }: Sides,
  context: Context,
  { isAgreed, proven }: { isAgreed: boolean; proven: boolean },
): void {
  const paired = new Set(pairs.values())
  const unexplained = entries.filter((entry) => entry.isApproved && !paired.has(entry))
  if (!unexplained.length) return
  const happened = calls.filter(
    (call) => isApproved(call) || pairs.get(call)?.isApproved || (call === opening && proven),
  )
  if (isAgreed && happened.includes(opening)) {
    const standing = happened.map((call) => standingOf(pairs.get(call), call))
    const isOver = happened.some(({ operation }) => ["void", "check_return"].includes(operation))
    return new TerminalWork(found, context, opening, standing, isOver).enter(unexplained)
  }
  for (const entry of unexplained) {
    const shown = `The report shows an approved ${named(entry.kind, entry.row.cents)}`
    const [kind, rest] = isAgreed
      ? (["other_outcome", "on a payment that the ledger has as not made."] as const)
      : ([
          "waiting",
          "on a payment that has an unknown outcome or another problem. See to that first.",
        ] as const)
    found.problem(kind, opening, inFile(entry), `${shown} ${rest}`)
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
function isReturnedInFull({ calls, entries, pairs }: Sides, charge: Call): boolean {
  const inFileAlone = entries.filter((entry) => entry.kind === "return" && entry.isApproved)
  const inLedgerAlone = calls.filter(
    (call) => call.operation === "credit" && isApproved(call) && !pairs.has(call),
  )
  const amounts = [
    ...inFileAlone.map(({ row }) => row.cents),
    ...inLedgerAlone.map((call) => call.amount_cents),
  ]
  return amounts.reduce((sum, cents) => sum + cents, 0) === charge.amount_cents
}

/** Whether a call brings money in, pays it out, or does neither. */
function signOf(call: Call, { calls }: Sides): number {
  const kind = kindOf(call)
  const tookMoney = calls.some((each) => kindOf(each) === "charge" && mayHaveHappened(each))
  return kind === "charge" ? 1 : kind === "return" || (kind === "void" && tookMoney) ? -1 : 0
}

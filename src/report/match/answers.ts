import type { LedgerRow } from "../../modules/first-data/reports/ledger-extract"
import { money } from "../../money"
import { isApproved, kindOf, timeOf } from "../ledger"
import type { ReportEntry } from "../spelling/reading"
import { inFile, inLedger, named, type Findings, type MatchContext, type Subject } from "./findings"

// What the file says of one call of the ledger.

/** Gives false where the row and the call disagree. `mayBeZero` excuses an amount of 0.00. */
export function compareCall(
  found: Findings,
  call: LedgerRow,
  entry: ReportEntry,
  mayBeZero: boolean,
): boolean {
  const { cents, approvedCents } = entry.row
  const what = named(call.operation, call.amount_cents)
  const source = inFile(entry, call.amount_cents)

  if (!entry.isApproved && isApproved(call)) {
    const message = `The ledger has an approved ${what}, and the report shows it as declined.`
    found.problem("other_outcome", call, source, message)
    return false
  }
  if (entry.isApproved && isPartial(entry)) {
    const message = `Only ${money(approvedCents)} of this ${what} was approved.`
    found.problem("partial_approval", call, source, message)
    return false
  }
  const other = [cents, approvedCents].find((each) => each !== 0 && each !== call.amount_cents)
  const isWronglyZero = cents === 0 && call.amount_cents > 0 && !mayBeZero
  if (entry.isApproved && (other || isWronglyZero)) {
    const hint = other
      ? ""
      : " It shows that after a full Return: import the day of the Return too."
    const message = `The report shows ${money(other ?? cents)} for the ledger's ${what}.${hint}`
    found.problem("other_amount", call, source, message)
    return false
  }
  if (call.outcome === "unknown") resolveByRow(found, call, entry)
  return true
}

export function isPartial({ row, kind }: ReportEntry): boolean {
  return kind !== "void" && row.approvedCents > 0 && row.approvedCents < row.cents
}

export function resolveByRow(found: Findings, call: LedgerRow, entry: ReportEntry): void {
  const outcome = entry.isApproved ? "approved" : "declined"
  const message = `The ${named(call.operation, call.amount_cents)} ${entry.isApproved ? "went through" : "was declined"}.`
  found.change(call, inFile(entry, call.amount_cents), message, {
    kind: "answer",
    transaction_id: call.id,
    outcome,
  })
}

/** Asks whether a row is more than a copy of another. Gives true once the merchant has said so. */
export function isSecondOf(
  found: Findings,
  context: MatchContext,
  subject: Subject,
  [first, entry]: [ReportEntry, ReportEntry],
): boolean {
  const id = `${entry.row.line}:second:${subject.gateway_order_id}`
  if (context.confirmed.has(id)) return true
  const what = named(entry.kind, entry.row.cents)
  const message = `This row looks the same as line ${first.row.line}. It may be a second ${what}, or a copy.`
  const label = "The Virtual Terminal shows both: record this one too"
  found.problem("ambiguous", subject, inFile(entry), message, [{ id, label }])
  return false
}

export function listMissing(found: Findings, context: MatchContext, call: LedgerRow): void {
  const source = inLedger(context, call)
  const what = named(call.operation, call.amount_cents)
  const message = call.reported_time
    ? `An earlier import recorded a ${what}, dated ${call.reported_time}, that this report lacks.`
    : `The ledger has an approved ${what} that the report lacks.`
  found.problem("missing", call, source, message)
}

/** An unknown call that the file would have to show, and does not. Gives true once that is confirmed. */
export function offerAbsence(found: Findings, context: MatchContext, call: LedgerRow): boolean {
  if (context.hasGaps || !kindOf(call) || !context.covers(timeOf(call))) return false
  const source = inLedger(context, call)
  const what = `The ${named(call.operation, call.amount_cents)}`
  if (context.confirmed.has(call.id)) {
    const action = { kind: "answer", transaction_id: call.id, outcome: "failed" } as const
    found.change(call, source, `${what} did not go through.`, action)
    return true
  }
  const message = `${what} has an unknown outcome. The report covers its time and does not show it.`
  const label = "The report is complete and unfiltered: this did not go through"
  found.problem("absent", call, source, message, [{ id: call.id, label }])
  return false
}

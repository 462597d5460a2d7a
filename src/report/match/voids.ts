import { DAY_MS, type Span } from "../../dates"
import type { LedgerRow } from "../../modules/first-data/reports/ledger-extract"
import type { Cents } from "../../money"
import { kindOf, timeOf } from "../ledger"
import { TOLERANCE_MS } from "../spelling/clock"
import type { ReportEntry } from "../spelling/reading"

/** Only the open batch can be voided. It closes daily, and this allows for a long weekend. */
const BATCH_MS = 4 * DAY_MS

/** A transaction that the gateway approved: a row, a call of the ledger, or both. */
export interface Approval extends Span {
  kind: ReportEntry["kind"]
  cents: Cents
  entry?: ReportEntry
  call?: LedgerRow
}

export function approvalInFile(entry: ReportEntry): Approval {
  return { kind: entry.kind, cents: entry.row.cents, from: entry.from, to: entry.to, entry }
}

export function approvalInLedger(call: LedgerRow, entry?: ReportEntry): Approval {
  const { from, to } = entry ?? timeOf(call)
  return { kind: kindOf(call) ?? "other", cents: call.amount_cents, from, to, entry, call }
}

/** A mark says that there was a Void, as a row of its own would. */
export function withMarksAsVoids(entries: readonly ReportEntry[]): ReportEntry[] {
  return entries.flatMap((entry) =>
    entry.isVoided ? [entry, { ...entry, kind: "void" }] : [entry],
  )
}

export function isInBatchOf(undoing: Span, undone: Span): boolean {
  return undone.from <= undoing.to + TOLERANCE_MS && undoing.from - undone.to <= BATCH_MS
}

/** What a Void may have undone. A row does not say, so amount and time have to. */
export function targetsOf(undoing: ReportEntry, approved: readonly Approval[]): Approval[] {
  if (undoing.isVoided) return approved.filter(({ entry }) => entry?.row === undoing.row)
  const { cents } = undoing.row
  const fitting = approved.filter(
    (each) =>
      (cents === 0 || each.cents === cents) && (each.kind === "hold" || isInBatchOf(undoing, each)),
  )
  // Of two alike, it makes no difference which went, and the ledger need not hear of a new one.
  const pick = (kind: Approval["kind"]): Approval | undefined =>
    fitting.find((each) => each.kind === kind && !each.call) ??
    fitting.find((each) => each.kind === kind)
  const isCaptured = approved.some(({ kind }) => kind === "charge")
  return [pick("return"), pick(isCaptured ? "charge" : "hold")].filter((each) => each !== undefined)
}

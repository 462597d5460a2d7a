import { DAY_MS } from "../file/date"
import { kindOf, type Call } from "../ledger"
import { TOLERANCE_MS, type Span } from "../spelling/clock"
import type { Entry } from "../spelling/reading"

/** Only the open batch can be voided. It closes daily, and this allows for a long weekend. */
const BATCH_MS = 4 * DAY_MS

/** A transaction that the gateway approved: a row, a call of the ledger, or both. */
export interface Standing extends Span {
  kind: Entry["kind"]
  cents: number
  entry?: Entry
  call?: Call
}

export function standingOf(entry: Entry | undefined, call: Call | undefined): Standing {
  return {
    kind: entry?.kind ?? (call && kindOf(call)) ?? "other",
    cents: call?.amount_cents ?? entry?.row.cents ?? 0,
    from: entry?.from ?? call?.time ?? 0,
    to: entry?.to ?? call?.until ?? 0,
    entry,
    call,
  }
}

/** A mark says that there was a Void, as a row of its own would. */
export function withMarksAsVoids(entries: readonly Entry[]): Entry[] {
  return entries.flatMap((entry) =>
    entry.isVoided ? [entry, { ...entry, kind: "void" }] : [entry],
  )
}

export function isInBatchOf(undoing: Span, undone: Span): boolean {
  return undone.from <= undoing.to + TOLERANCE_MS && undoing.from - undone.to <= BATCH_MS
}

/** What a Void may have undone. A row does not say, so amount and time have to. */
export function targetsOf(undoing: Entry, standing: readonly Standing[]): Standing[] {
  if (undoing.isVoided) return standing.filter(({ entry }) => entry?.row === undoing.row)
  const { cents } = undoing.row
  const fitting = standing.filter(
    (each) =>
      (cents === 0 || each.cents === cents) && (each.kind === "hold" || isInBatchOf(undoing, each)),
  )
  // Of two alike, it makes no difference which went, and the ledger need not hear of a new one.
  const pick = (kind: Standing["kind"]): Standing | undefined =>
    fitting.find((each) => each.kind === kind && !each.call) ??
    fitting.find((each) => each.kind === kind)
  const isCaptured = standing.some(({ kind }) => kind === "charge")
  return [pick("return"), pick(isCaptured ? "charge" : "hold")].filter((each) => each !== undefined)
}

import type { Transaction } from "../../modules/first-data/models/transaction"
import { isUndecided, wasTurnedDown } from "./charge"

/** Medusa's workflows are done within this, so a younger difference may be work in progress. */
export const GRACE_MS = 180_000
/** Kept back from a call, so that there is time to void it. */
export const VOID_RESERVE_MS = 20_000
const MAX_TRIES = 8
const FIRST_PAUSE_MS = 60_000

/**
 * Whether an undoing call may be sent once more: only if none may have got through, and after a
 * pause that doubles. A refusal is final, unless the request to undo may not have arrived yet.
 */
export function mayTryAgain(
  tries: readonly Transaction[],
  undone: Transaction,
  now: Date,
): boolean {
  const isFinal = (row: Transaction): boolean =>
    wasTurnedDown(row) && (undone.outcome !== "unknown" || row.created_at > undone.deadline)
  if (tries.length >= MAX_TRIES || tries.some((row) => isUndecided(row) || isFinal(row)))
    return false
  const last = tries.at(-1)
  const pause = FIRST_PAUSE_MS * 2 ** (tries.length - 1)
  return !last || now.getTime() - last.updated_at.getTime() >= pause
}

export function isOld(time: Date | string, now: Date): boolean {
  return now.getTime() - new Date(time).getTime() > GRACE_MS
}

/** When to sync again for rows that a request may still be working on, if there are any. */
export function afterGrace(rows: readonly Transaction[], now: Date): Date | null {
  const isYoung = rows.some((row) => row.outcome === "in_flight" || !isOld(row.updated_at, now))
  return isYoung ? new Date(now.getTime() + GRACE_MS) : null
}

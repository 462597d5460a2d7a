import type { Transaction } from "../../modules/first-data/models/transaction"
import { isLive, isUndecided, isVoidable, standingOf, wasTurnedDown } from "../rules/charge"
import { isOld, isOrphan, notRecorded, type Books } from "./books"

/** What the scheduled check may do by itself. It never sends a Credit or a Postauth. */
export type SafeStep = "record" | "void" | "place" | "nothing"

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

export function mayVoid({ charge, now }: Books): boolean {
  const voids = charge.followUps.filter(({ operation }) => operation === "void")
  return isVoidable(charge) && mayTryAgain(voids, charge.opening, now)
}

/** "place" gives an approval to the order that waits for it, and voids it if none does. */
export function safeStep(books: Books): SafeStep {
  const { charge, payment, order, now } = books
  const { opening, followUps } = charge
  const standing = standingOf(charge)
  const tryVoid = mayVoid(books) ? "void" : "nothing"

  if (standing === "unknown") return opening.outcome === "unknown" ? tryVoid : "nothing"
  if (standing === "in_flight") return "nothing"
  if (notRecorded(books).length) return "record"
  if (!isLive(charge)) return "nothing"

  // The request that gave it up is still seeing to it.
  if (opening.released_at && !followUps.length && !isOld(opening.released_at, now)) return "nothing"
  if (opening.released_at || order?.status === "canceled") {
    // Voiding a Sale that an order shows as captured would leave Medusa without its refund.
    return standing === "held" || !payment || !order ? tryVoid : "nothing"
  }
  return isOrphan(books) ? "place" : "nothing"
}

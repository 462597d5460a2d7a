import { ABILITIES, CAPTURED_ELSEWHERE } from "../../backends"
import type { BackendReply, ChargeState, LookUpResult } from "../../backends"
import { HOUR_MS, SECOND_MS } from "../../dates"
import { isInitial } from "../../modules/first-data/ledger"
import type { Operation, Transaction } from "../../modules/first-data/models/transaction"
import { cents, type Cents } from "../../money"
import { capturedBy, mayBeLive, netCapturedBy, rowsOf, statusOf, wasTurnedDown } from "./charge"
import type { Charge } from "./charge"

// What a gateway's answer about a charge means for the ledger.

/** Stands in the ledger where a person's id would, for what the gateway itself told us. */
export const GATEWAY_ACTOR = "clover"

function showsHold(charge: Charge): boolean {
  return ["authorized", "expiring"].includes(statusOf(charge))
}

/** Whether it was captured at the gateway, and the merchant has yet to say for how much. */
export function awaitsAmount(charge: Charge): boolean {
  return charge.initial.reason === CAPTURED_ELSEWHERE && showsHold(charge)
}

/** What has gone back of a capture. A prompt refund of all of it can read as a void. */
function refundedAtGateway(charge: Charge, { status, refunded }: ChargeState): Cents | null {
  return status === "voided" ? capturedBy(charge) : refunded
}

/** Whether a capture, refund or void was made, or nothing where the charge does not show it. */
function wasMade(row: Transaction, charge: Charge, state: ChargeState): boolean | undefined {
  if (row.operation === "postauth") {
    if (state.status === "authorized") return false
    const isOurs =
      state.status === "captured" && (state.captured ?? row.amount_cents) === row.amount_cents
    return isOurs || undefined
  }
  if (row.operation === "void" && charge.initial.operation === "preauth") {
    return state.status === "captured" ? undefined : state.status === "voided"
  }
  const inLedger = capturedBy(charge) - netCapturedBy(charge)
  const atGateway = refundedAtGateway(charge, state)
  if (atGateway === inLedger) return false
  return atGateway === inLedger + row.amount_cents || undefined
}

/** The reply that a call would have had, as far as its charge shows it. */
export function recoveredReply(
  row: Transaction,
  charge: Charge,
  found: LookUpResult,
  now: Date,
): BackendReply | undefined {
  const lateByMs = now.getTime() - row.deadline.getTime()
  const message = "The gateway was asked, and has no trace of it."
  const failed: BackendReply = {
    columns: { outcome: "failed", reason: "not_received", message },
    shopperMessage: null,
  }
  if (found === "absent") return isInitial(row) ? failed : undefined
  if (typeof found === "string") return undefined
  if (isInitial(row)) return found.reply
  const made = wasMade(row, charge, found)
  if (made)
    return { columns: { outcome: "approved", reason: null, message: null }, shopperMessage: null }
  return made === false && lateByMs > 0 ? failed : undefined
}

/** The next thing that was done in the gateway's own dashboard. Its amount may be unknown. */
export function changeAtGateway(
  charge: Charge,
  state: ChargeState,
): { operation: Operation; amount: Cents | null } | undefined {
  if (showsHold(charge)) {
    if (state.status === "captured") return { operation: "postauth", amount: state.captured }
    return state.status === "voided"
      ? { operation: "void", amount: charge.initial.amount_cents }
      : undefined
  }
  const atGateway = refundedAtGateway(charge, state)
  if (statusOf(charge) !== "captured" || atGateway === null) return undefined
  const amount = cents(
    Math.min(atGateway, capturedBy(charge)) - capturedBy(charge) + netCapturedBy(charge),
  )
  return amount > 0 ? { operation: "credit", amount } : undefined
}

/** A hold that is left to expire can still be captured in the dashboard of a gateway that tells us. */
export function isWatched(charge: Charge): boolean {
  const { lookUp } = ABILITIES[charge.initial.gateway]
  return mayBeLive(charge) || (lookUp && statusOf(charge) === "expiring")
}

/**
 * An unknown outcome is asked about ever less often. A charge with money open is asked about by any
 * sync an hour after the last, and at once when a call was refused, which may have a cause there.
 */
export function isLookUpDue(charge: Charge, now: Date): boolean {
  const { gateway, looked_up_at, created_at } = charge.initial
  if (!ABILITIES[gateway].lookUp || statusOf(charge) === "in_flight") return false
  const sinceMs = (time: Date): number => now.getTime() - time.getTime()
  const unknown = rowsOf(charge).find(({ outcome }) => outcome === "unknown")
  const news = unknown ?? charge.followUps.findLast(wasTurnedDown)
  if (news && (!looked_up_at || looked_up_at < news.updated_at)) return true
  const pauseMs = unknown ? Math.min(HOUR_MS, sinceMs(unknown.updated_at) / 10) : HOUR_MS
  return (
    isWatched(charge) && sinceMs(looked_up_at ?? created_at) > Math.max(pauseMs, 30 * SECOND_MS)
  )
}

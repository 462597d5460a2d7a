import { cents, sumCents, type Cents } from "../../gateway"
import { NOT_ADMITTED } from "../../gateway/reasons"
import { isOpening } from "../../modules/first-data/ledger"
import type { Operation, Transaction } from "../../modules/first-data/models/transaction"
import { DAY_MS } from "./dates"

/** One order at the gateway: the Preauth or Sale that opened it, and all that followed. */
export interface Charge {
  opening: Transaction
  followUps: Transaction[]
  /** The number that the scope's next row must have. */
  next: number
  /** Whether its session's payment, if there is one, stands for this attempt and not another. */
  isCurrent: boolean
}

export type Standing =
  /** The gateway declined or refused it. */
  | "refused"
  | "voided"
  /** A check that the bank sent back unpaid. */
  | "returned"
  | "in_flight"
  | "unknown"
  | "held"
  /** The gateway would not void the hold, or no longer has it. The bank drops it by itself. */
  | "lapsing"
  /** Captured, whether or not it has been credited since. */
  | "taken"

export const HOLD_WILL_LAPSE = "hold_will_lapse"
/** How long the gateway lets a Preauth be captured. */
export const CAPTURE_DAYS = 30
/** A capture turned down for one of these reasons will never succeed. */
export const HOLD_IS_GONE = ["no_authorization", "unknown_order", "already_voided"]

export function nextSequence(rows: readonly Transaction[]): number {
  return rows.reduce((highest, row) => Math.max(highest, row.sequence), 0) + 1
}

/** Groups all the rows of one scope. */
export function chargesOf(rows: readonly Transaction[]): Charge[] {
  const next = nextSequence(rows)
  const openings = rows.filter(isOpening)
  const current = ({ payment_session_id }: Transaction): Transaction | undefined => {
    const approvals = openings.filter(
      (row) => row.payment_session_id === payment_session_id && row.outcome === "approved",
    )
    return approvals.find((row) => !row.released_at) ?? approvals.at(-1)
  }
  return openings.map((opening) => ({
    opening,
    followUps: rows.filter(
      (row) => row !== opening && row.gateway_order_id === opening.gateway_order_id,
    ),
    next,
    isCurrent: current(opening) === opening,
  }))
}

export function rowsOf({ opening, followUps }: Charge): Transaction[] {
  return [opening, ...followUps]
}

export function approved(charge: Charge, operation: Operation): Transaction[] {
  return rowsOf(charge).filter((row) => row.operation === operation && row.outcome === "approved")
}

/** Whether a call may yet turn out to have happened. */
export function isUndecided({ outcome }: Transaction): boolean {
  return outcome === "unknown" || outcome === "in_flight"
}

export function standingOf(charge: Charge): Standing {
  const { opening, followUps } = charge
  const outcomes = rowsOf(charge).map((row) => row.outcome)
  if (opening.outcome === "declined" || opening.outcome === "failed") return "refused"
  if (approved(charge, "void").length) return "voided"
  if (approved(charge, "check_return").length) return "returned"
  if (outcomes.includes("in_flight")) return "in_flight"
  if (outcomes.includes("unknown")) return "unknown"
  if (opening.operation !== "preauth" || approved(charge, "postauth").length) return "taken"
  const isLapsing = followUps.some((row) => row.reason === HOLD_WILL_LAPSE || foundNoHold(row))
  return isLapsing ? "lapsing" : "held"
}

export function foundNoHold(row: Transaction): boolean {
  return (
    row.operation === "postauth" && wasTurnedDown(row) && HOLD_IS_GONE.includes(row.reason ?? "")
  )
}

function approvedTotal(charge: Charge, ...operations: Operation[]): Cents {
  return sumCents(
    operations.flatMap((each) => approved(charge, each)).map((row) => row.amount_cents),
  )
}

/** What the gateway once took, whatever has been given back since. */
export function capturedBy(charge: Charge): Cents {
  return approvedTotal(charge, "sale", "forced_ticket", "installment", "postauth")
}

/** What the gateway has certainly taken and not given back. */
export function takenBy(charge: Charge): Cents {
  if (approved(charge, "void").length || approved(charge, "check_return").length) return cents(0)
  return cents(capturedBy(charge) - approvedTotal(charge, "credit"))
}

/** Whether the gateway certainly holds or has some of the shopper's money. */
export function isLive(charge: Charge): boolean {
  const standing = standingOf(charge)
  return standing === "held" || (standing === "taken" && takenBy(charge) > 0)
}

/** Whether a Void of the opening would undo all of the charge, and nothing else. */
export function isVoidable(charge: Charge): boolean {
  const isTouched = approved(charge, "postauth").length || approved(charge, "credit").length
  return !isTouched && charge.opening.operation !== "installment"
}

/** Whether the worst that can have happened is a hold. */
export function isAtWorstAHold({ opening, followUps }: Charge): boolean {
  const mayHaveTaken = (row: Transaction): boolean =>
    row.operation === "postauth" && row.outcome !== "declined" && row.outcome !== "failed"
  return opening.operation === "preauth" && !followUps.some(mayHaveTaken)
}

/** Whether the gateway has, or may have, some of the shopper's money. */
export function mayBeLive(charge: Charge): boolean {
  return isLive(charge) || ["unknown", "in_flight"].includes(standingOf(charge))
}

export function chargeOfSession(charges: readonly Charge[], sessionId: string): Charge | undefined {
  return charges.find((each) => each.isCurrent && each.opening.payment_session_id === sessionId)
}

/** Whole days left to capture, counting the one that has begun. */
export function daysLeftToCapture({ opening }: Charge, now: Date): number {
  const age = now.getTime() - opening.created_at.getTime()
  return Math.min(CAPTURE_DAYS, Math.max(0, Math.ceil(CAPTURE_DAYS - age / DAY_MS)))
}

/** Whether the gateway itself read this request and turned it down. */
export function wasTurnedDown(
  row: Pick<Transaction, "outcome" | "reason" | "resolved_at">,
): boolean {
  const notHeard = [...NOT_ADMITTED, "account_not_configured", "invalid_request", "invalid_input"]
  const isNo = row.outcome === "declined" || row.outcome === "failed"
  return isNo && !row.resolved_at && !notHeard.includes(row.reason)
}

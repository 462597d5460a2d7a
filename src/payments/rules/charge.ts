import { ABILITIES, holdDaysOf, NOT_HEARD } from "../../backends"
import { DAY_MS } from "../../dates"
import { isInitial } from "../../modules/first-data/ledger"
import type { Operation, Transaction } from "../../modules/first-data/models/transaction"
import { cents, sumCents, type Cents } from "../../money"

/** One order at the gateway: the Preauth or Sale that opened it, and all that followed. */
export interface Charge {
  initial: Transaction
  followUps: Transaction[]
  /** The number that the scope's next row must have. */
  next: number
  /** Whether its session's payment, if there is one, stands for this attempt and not another. */
  isCurrent: boolean
}

export type ChargeStatus =
  /** The gateway declined or refused it. */
  | "refused"
  | "voided"
  /** A check that the bank sent back unpaid. */
  | "returned"
  | "in_flight"
  | "unknown"
  | "authorized"
  /** The gateway would not void the hold, or no longer has it. The bank drops it by itself. */
  | "expiring"
  /** Captured, whether or not it has been credited since. */
  | "captured"

export const HOLD_WILL_EXPIRE = "hold_will_lapse"

/** A capture turned down for one of these reasons will never succeed. */
export const HOLD_IS_GONE = ["no_authorization", "unknown_order", "already_voided"]

export function nextSequence(rows: readonly Transaction[]): number {
  return rows.reduce((highest, row) => Math.max(highest, row.sequence), 0) + 1
}

/** Groups all the rows of one scope. */
export function chargesOf(rows: readonly Transaction[]): Charge[] {
  const next = nextSequence(rows)
  const initials = rows.filter(isInitial)
  const current = ({ payment_session_id }: Transaction): Transaction | undefined => {
    const approvals = initials.filter(
      (row) => row.payment_session_id === payment_session_id && row.outcome === "approved",
    )
    return approvals.find((row) => !row.released_at) ?? approvals.at(-1)
  }
  return initials.map((initial) => ({
    initial,
    followUps: rows.filter(
      (row) => row !== initial && row.gateway_order_id === initial.gateway_order_id,
    ),
    next,
    isCurrent: current(initial) === initial,
  }))
}

export function rowsOf({ initial, followUps }: Charge): Transaction[] {
  return [initial, ...followUps]
}

export function approved(charge: Charge, operation: Operation): Transaction[] {
  return rowsOf(charge).filter((row) => row.operation === operation && row.outcome === "approved")
}

/** Whether a call may yet turn out to have happened. */
export function isUndecided({ outcome }: Transaction): boolean {
  return outcome === "unknown" || outcome === "in_flight"
}

export function statusOf(charge: Charge): ChargeStatus {
  const { initial, followUps } = charge
  const outcomes = rowsOf(charge).map((row) => row.outcome)
  if (initial.outcome === "declined" || initial.outcome === "failed") return "refused"
  if (approved(charge, "void").length) return "voided"
  if (approved(charge, "check_return").length) return "returned"
  if (outcomes.includes("in_flight")) return "in_flight"
  if (outcomes.includes("unknown")) return "unknown"
  if (initial.operation !== "preauth" || approved(charge, "postauth").length) return "captured"
  const isExpiring = followUps.some((row) => row.reason === HOLD_WILL_EXPIRE || foundNoHold(row))
  return isExpiring ? "expiring" : "authorized"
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

/** What the gateway once captured, whatever has been reversed since. */
export function capturedBy(charge: Charge): Cents {
  return approvedTotal(charge, "sale", "forced_ticket", "installment", "postauth")
}

/** What the gateway has certainly captured and not reversed. */
export function netCapturedBy(charge: Charge): Cents {
  if (approved(charge, "void").length || approved(charge, "check_return").length) return cents(0)
  return cents(capturedBy(charge) - approvedTotal(charge, "credit"))
}

/** Whether the gateway certainly holds or has some of the shopper's money. */
export function isLive(charge: Charge): boolean {
  const status = statusOf(charge)
  return status === "authorized" || (status === "captured" && netCapturedBy(charge) > 0)
}

/** Whether a Void of the initial row would undo all of the charge, and nothing else. */
export function isVoidable(charge: Charge): boolean {
  const isTouched = approved(charge, "postauth").length || approved(charge, "credit").length
  return !isTouched && charge.initial.operation !== "installment"
}

/** A gateway that cannot be asked about an unknown authorization or sale is sent a void for it. */
export function isVoidedBlindly({ outcome, gateway }: Transaction): boolean {
  return outcome === "unknown" && !ABILITIES[gateway].lookUp
}

/** Whether the worst that can have happened is a hold. */
export function isAtWorstAHold({ initial, followUps }: Charge): boolean {
  const mayHaveCaptured = (row: Transaction): boolean =>
    row.operation === "postauth" && row.outcome !== "declined" && row.outcome !== "failed"
  return initial.operation === "preauth" && !followUps.some(mayHaveCaptured)
}

/** Whether the gateway has, or may have, some of the shopper's money. */
export function mayBeLive(charge: Charge): boolean {
  return isLive(charge) || ["unknown", "in_flight"].includes(statusOf(charge))
}

/** Whether the shopper has been charged, or may have been. A hold does not count. */
export function mayBeCharged(charge: Charge): boolean {
  return mayBeLive(charge) && !isAtWorstAHold(charge)
}

export function chargeOfSession(charges: readonly Charge[], sessionId: string): Charge | undefined {
  return charges.find((each) => each.isCurrent && each.initial.payment_session_id === sessionId)
}

export function ageInDays({ initial }: Pick<Charge, "initial">, now: Date): number {
  return (now.getTime() - initial.created_at.getTime()) / DAY_MS
}

/** Whole days for which the bank can be relied on to keep the hold, counting the one that has begun. */
export function daysLeftToCapture(charge: Pick<Charge, "initial">, now: Date): number {
  const days = holdDaysOf(charge.initial)
  return Math.min(days, Math.max(0, Math.ceil(days - ageInDays(charge, now))))
}

/** A capture is still possible, but the bank may have released the money. */
export function isAtRisk(charge: Pick<Charge, "initial">, now: Date): boolean {
  return daysLeftToCapture(charge, now) === 0
}

/** Whether the gateway itself read this request and turned it down. */
export function wasTurnedDown(
  row: Pick<Transaction, "outcome" | "reason"> & Partial<Transaction>,
): boolean {
  const isNo = row.outcome === "declined" || row.outcome === "failed"
  return isNo && !row.resolved_at && !NOT_HEARD.includes(row.reason)
}

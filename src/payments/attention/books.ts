import type { Transaction } from "../../modules/first-data/models/transaction"
import type { Order } from "../medusa/order"
import type { Payment, PaymentRecord } from "../medusa/payment"
import { approved, isLive, standingOf, type Charge } from "../rules/charge"
import { unrecorded } from "../rules/follow-up"

/** Medusa's workflows are done within this, so a younger difference may be work in progress. */
export const GRACE_MS = 180_000

/** A charge beside what Medusa has of it. */
export interface Books {
  charge: Charge
  payment: Payment | undefined
  order: Order | undefined
  now: Date
}

export function isOld(time: Date | string, now: Date): boolean {
  return now.getTime() - new Date(time).getTime() > GRACE_MS
}

/** When to look again at rows that a request may still be working on, if there are any. */
export function afterGrace(rows: readonly Transaction[], now: Date): Date | null {
  const isYoung = rows.some((row) => row.outcome === "in_flight" || !isOld(row.updated_at, now))
  return isYoung ? new Date(now.getTime() + GRACE_MS) : null
}

function isSettledDown(row: Transaction, now: Date): boolean {
  return row.resolved_at !== null || isOld(row.updated_at, now)
}

/** A live approval that has no payment in Medusa, and is not about to get one. */
export function isOrphan({ charge, payment, order, now }: Books): boolean {
  const isUsed = payment && !payment.canceled_at && order
  return isLive(charge) && !isUsed && isSettledDown(charge.opening, now)
}

/** Captures and refunds that Medusa committed and the gateway never approved. */
export function neverSent({ charge, payment, now }: Books): PaymentRecord[] {
  const rowsFor = ({ id }: PaymentRecord): Transaction[] =>
    charge.followUps.filter((row) => row.record_id === id)
  const captures = charge.opening.operation === "preauth" ? (payment?.captures ?? []) : []
  const refunds = payment?.refunds.filter(({ status }) => status === "pending") ?? []
  return [...captures, ...refunds].filter(
    (record) =>
      rowsFor(record).every(({ outcome }) => outcome === "failed" || outcome === "declined") &&
      (isOld(record.created_at, now) || rowsFor(record).some((row) => row.resolved_at)),
  )
}

/** What the gateway approved and Medusa has lost, or has only half written down. */
export function notRecorded({ charge, payment, order, now }: Books): Transaction[] {
  if (!payment || !order) return []
  const isBooked = ({ id }: { id: string }): boolean =>
    order.transactions.some(({ reference_id }) => reference_id === id)
  const captures = payment.captures.filter(isBooked)
  // Cancelling an order books its refund under the payment's id.
  const refunds = payment.refunds.filter(
    (refund) => refund.status !== "pending" && (isBooked(refund) || isBooked(payment)),
  )
  const rows = unrecorded(charge, [...captures, ...refunds])

  const standing = standingOf(charge)
  const { opening, followUps } = charge
  if (standing === "returned") return payment.canceled_at ? [] : approved(charge, "check_return")
  if (opening.operation !== "preauth" && captures.length < payment.captures.length) {
    rows.unshift(opening)
  }
  if (
    ["voided", "lapsing"].includes(standing) &&
    !payment.canceled_at &&
    !payment.captures.length
  ) {
    rows.push(...followUps.filter((row) => row.operation === "void").slice(-1))
  }
  return rows.filter((row) => isSettledDown(row, now))
}

import type { BigNumberInput } from "@medusajs/framework/types"
import { MathBN } from "@medusajs/framework/utils"
import { toCents, totalOf } from "../../framework"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { dollars } from "../../money"
import { authorizedIn, balanceOf, misbookedOn } from "./balance"
import { approved, capturedBy, isLive, mayBeLive, rowsOf, statusOf, type Charge } from "./charge"
import { paymentsIn, type Order, type Payment, type PaymentRecord } from "./order"
import { isOurProvider } from "./provider-ids"
import { afterGrace, isOld } from "./timing"

/** An order as it stands now, or a cart whose attempts to pay have led to none. */
export interface OrderSnapshot {
  /** The order's id, or the cart's. */
  id: string
  cartId: string | null
  /** Missing too once it has been deleted. */
  order: Order | undefined
  charges: ChargeSnapshot[]
  /** Of the cards for a plan whose first order is free. Oldest first. */
  verifications?: Transaction[]
  hasSubscriptions: boolean
  capturesOnFulfillment: boolean
  now: Date
}

/** One charge beside what Medusa has of it. */
export interface ChargeSnapshot {
  charge: Charge
  payment: Payment | undefined
  /** Missing while the charge's checkout may still be rolled back. */
  order: Order | undefined
  /** A merchant has dismissed the entry that asked for it to be reversed. */
  isKept?: boolean
  /** Its checkout was cut off before the cart's subscriptions had started. */
  lacksSubscriptions?: boolean
  now: Date
}

/** A row that no order has claimed yet belongs to its cart, and so to the cart's order. */
export function belongsTo(
  { id, cartId }: Pick<OrderSnapshot, "id" | "cartId">,
  row: Transaction,
): boolean {
  return row.order_id ? row.order_id === id : row.scope === (cartId ?? id)
}

/** Whether no request can still be writing this row's result into Medusa. */
export function isAtRest(row: Transaction, now: Date): boolean {
  return row.resolved_at !== null || isOld(row.updated_at, now)
}

/** Whether nothing has happened to an order's money for as long as a workflow can take. */
export function isQuiet({ order, charges, now }: OrderSnapshot): boolean {
  const payments = paymentsIn(...(order?.payment_collections ?? []))
  const records = payments.flatMap(({ captures, refunds }) => [...captures, ...refunds])
  const rows = charges.flatMap(({ charge }) => rowsOf(charge))
  return records.every((each) => isOld(each.created_at, now)) && !afterGrace(rows, now)
}

/** A live approval that has no payment in Medusa, and is not about to get one. */
export function isOrphan({ charge, payment, order, now }: ChargeSnapshot): boolean {
  const { initial } = charge
  const isUsed = payment && !payment.canceled_at && order
  const lostItsDraft = !initial.cart_id && !order
  return isLive(charge) && !isUsed && (lostItsDraft || isAtRest(initial, now))
}

/** Captures and refunds that Medusa committed and the gateway never approved. */
export function neverSent({ charge, payment, now }: ChargeSnapshot): PaymentRecord[] {
  const rowsFor = ({ id }: PaymentRecord): Transaction[] =>
    charge.followUps.filter((row) => row.record_id === id)
  const captures = charge.initial.operation === "preauth" ? (payment?.captures ?? []) : []
  const refunds = payment?.refunds.filter(({ status }) => status === "pending") ?? []
  return [...captures, ...refunds].filter(
    (record) =>
      rowsFor(record).every(({ outcome }) => outcome === "failed" || outcome === "declined") &&
      (isOld(record.created_at, now) || rowsFor(record).some((row) => row.resolved_at)),
  )
}

export function isRefund({ operation }: Transaction): boolean {
  return operation === "credit" || operation === "void"
}

/** Approved captures and refunds for which the payment has no record. */
export function withoutRecord(charge: Charge, payment: Payment): Transaction[] {
  const records = [...payment.captures, ...payment.refunds]
  const movedMoney = (row: Transaction): boolean =>
    row.outcome === "approved" &&
    (row.operation === "postauth" || (isRefund(row) && capturedBy(charge) > 0))
  // Reversing the approval of a canceled payment needs no refund in Medusa.
  const isOwedRecord = ({ record_id }: Transaction): boolean =>
    record_id ? !records.some(({ id }) => id === record_id) : !payment.canceled_at
  return charge.followUps.filter(movedMoney).filter(isOwedRecord)
}

/** What the gateway approved and Medusa has lost, or has only half written down. Oldest first. */
export function notRecorded({ charge, payment, order }: ChargeSnapshot): Transaction[] {
  if (!payment || !order) return []
  if (statusOf(charge) === "returned") {
    return payment.canceled_at ? [] : approved(charge, "check_return")
  }
  const lost = withoutRecord(charge, payment)
  const pending = payment.refunds.filter(({ status }) => status === "pending")
  const unfinished = [...misbookedOn(order, payment).records, ...pending]
  const isRecordOf = (row: Transaction, record: PaymentRecord): boolean =>
    row === charge.initial
      ? row.operation !== "preauth" && payment.captures.includes(record)
      : row.record_id === record.id && Math.abs(row.amount_cents - toCents(record.amount)) <= 1
  return rowsOf(charge).filter(
    (row) =>
      lost.includes(row) ||
      (row.outcome === "approved" && unfinished.some((record) => isRecordOf(row, record))),
  )
}

/** A hold that can be captured, with how much of it its payment should carry. */
export interface Hold {
  charge: Charge
  payment: Payment
  share: BigNumberInput
}

/** Shares what an order is owed among its holds, oldest first. */
export function holdsOn({ order, charges }: OrderSnapshot): Hold[] {
  if (!order) return []
  const holds = charges.flatMap(({ charge, payment, order }) => {
    const isUsable = order && statusOf(charge) === "authorized" && !charge.initial.released_at
    return isUsable && payment && !payment.canceled_at ? [{ charge, payment }] : []
  })
  const undecided = charges.filter(({ charge }) => mayBeLive(charge) && !isLive(charge))
  const fixed = authorizedIn(...order.payment_collections).filter(
    ({ id, provider_id }) =>
      !isOurProvider(provider_id) || undecided.some(({ payment }) => payment?.id === id),
  )
  // Medusa commits a capture before it asks us, and until then that has paid for nothing.
  const unsent = totalOf(holds.flatMap(({ payment }) => payment.captures))
  const pending = order.status === "canceled" ? 0 : MathBN.sum(balanceOf(order), unsent)
  let left = MathBN.sub(pending, totalOf(fixed))
  return holds.map(({ charge, payment }) => {
    const most = MathBN.max(0, MathBN.min(left, dollars(charge.initial.amount_cents)))
    const share = toCents(most) === toCents(payment.amount) ? payment.amount : most
    left = MathBN.sub(left, share)
    return { charge, payment, share }
  })
}

import type { BigNumberInput } from "@medusajs/framework/types"
import { MathBN } from "@medusajs/framework/utils"
import { toCents, totalOf } from "../../framework"
import { SYSTEM_PROVIDER_ID } from "../../internals"
import { cents, type Cents } from "../../money"
import { collectionOf, livePayments, paymentsIn } from "./order"
import type { Collection, Order, OrderTransaction, Payment, PaymentRecord } from "./order"
import { isOurProvider } from "./provider-ids"

// What an order is owed, and how much of that a new payment may be for.

/** Captures and refunds, with the order's transactions that stand for them. */
interface Bookings {
  records: PaymentRecord[]
  transactions: OrderTransaction[]
}

/** A payment's captures and refunds that its order does not count, or counts at another amount. */
export function misbookedOn(order: Order, payment: Payment): Bookings {
  const bookingsOf = ({ id }: { id: string }): OrderTransaction[] =>
    order.transactions.filter(({ reference_id }) => reference_id === id)
  const refunds = payment.refunds.filter(({ status }) => status !== "pending")
  const underPayment = refunds.filter((refund) => !bookingsOf(refund).length)
  const singly = [...payment.captures, ...refunds].filter((each) => !underPayment.includes(each))
  const wrong = [
    ...singly.map((record) => ({ records: [record], transactions: bookingsOf(record) })),
    // Cancelling an order books its refund under the payment's id.
    { records: underPayment, transactions: bookingsOf(payment) },
  ].filter(
    ({ records, transactions }) =>
      toCents(MathBN.sub(totalOf(records), MathBN.abs(totalOf(transactions)))) !== 0,
  )
  return {
    records: wrong.flatMap(({ records }) => records),
    transactions: wrong.flatMap(({ transactions }) => transactions),
  }
}

/** Medusa's own figure, less what only a wrong or missing transaction has put into it. */
export function balanceOf(order: Order): BigNumberInput {
  const ours = paymentsIn(...order.payment_collections).filter((each) =>
    isOurProvider(each.provider_id),
  )
  const corrections = ours.map((payment) => {
    const { records, transactions } = misbookedOn(order, payment)
    const captures = payment.captures.filter((capture) => records.includes(capture))
    return MathBN.sub(totalOf(transactions), totalOf(captures))
  })
  return MathBN.sum(order.summary.pending_difference, ...corrections)
}

/** Medusa's system provider holds no money, so a real payment may take the place of its payment. */
export function isPlaceholder({ provider_id, captures, canceled_at }: Payment): boolean {
  return provider_id === SYSTEM_PROVIDER_ID && !captures.length && !canceled_at
}

/** The payments that are authorized and have captured nothing yet. */
export function authorizedIn(...collections: Collection[]): Payment[] {
  return livePayments(...collections).filter(
    (each) => !each.captures.length && !isPlaceholder(each),
  )
}

/** What a collection's payments have authorized or captured. A partial capture has released the rest. */
export function coveredIn(collection: Collection): BigNumberInput {
  const captures = livePayments(collection).flatMap(({ captures }) => captures)
  return totalOf([...captures, ...authorizedIn(collection)])
}

export function roomIn(collection: Collection): BigNumberInput {
  return MathBN.sub(collection.amount, coveredIn(collection))
}

/** What is neither paid nor authorized. Medusa's own figure counts a hold as unpaid. */
export function outstandingOn(order: Order): BigNumberInput {
  if (order.status === "canceled") return 0
  const authorized = totalOf(authorizedIn(...order.payment_collections))
  return MathBN.max(0, MathBN.sub(balanceOf(order), authorized))
}

/** What a new payment on this collection should be for, with its fractions of a cent. */
export function dueOn(order: Order, collectionId: string): BigNumberInput {
  const collection = collectionOf(order, collectionId)
  if (!collection || collection.status === "canceled") return 0
  return MathBN.max(0, MathBN.min(roomIn(collection), outstandingOn(order)))
}

export function centsDueOn(order: Order, collectionId: string): Cents {
  return toCents(dueOn(order, collectionId))
}

/** The newest collection that still wants money. */
export function openCollectionOf(order: Order): Collection | undefined {
  const open = order.payment_collections.filter(({ id }) => centsDueOn(order, id) > 0)
  return open.sort((a, b) => a.id.localeCompare(b.id)).at(-1)
}

/** When a collection was made, or last paid into. */
export function lastUseOf(collection: Collection): Date {
  const times = [collection, ...collection.payments].map(({ created_at }) => new Date(created_at))
  return new Date(Math.max(...times.map(Number)))
}

/** Whether a payment of another collection has since been canceled, or captured only in part. */
export function hasLostCover(order: Order, collection: Collection): boolean {
  const since = lastUseOf(collection)
  const others = order.payment_collections.filter(({ id }) => id !== collection.id)
  return paymentsIn(...others).some(({ amount, captures, canceled_at }) => {
    const isShort = toCents(totalOf(captures)) < toCents(amount)
    const lostAt = canceled_at ?? (isShort ? captures[0]?.created_at : undefined)
    return lostAt !== undefined && new Date(lostAt) > since
  })
}

/** What an order owes its customer. */
export function overpaidOn(order: Order): Cents {
  return toCents(MathBN.max(0, MathBN.mult(balanceOf(order), -1)))
}

/** What Medusa's captures come to after these refunds. */
export function netOf(payment: Payment, refunds: readonly { amount: BigNumberInput }[]): Cents {
  return cents(Math.max(0, toCents(MathBN.sub(totalOf(payment.captures), totalOf(refunds)))))
}

/** The part of a refund that the order does not already owe its customer. It lowers the total. */
export function goodwillIn(refund: PaymentRecord, order: Order): BigNumberInput {
  return MathBN.sum(refund.amount, MathBN.min(0, order.summary.pending_difference))
}

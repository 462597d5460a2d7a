import type { PaymentCollectionStatus } from "@medusajs/framework/types"
import { BigNumber, MathBN, PaymentSessionStatus } from "@medusajs/framework/utils"
import { toCents, totalOf } from "../../framework"
import { generated } from "../../internals"
import { isOurProvider, PROVIDER_IDS } from "../rules"
import type { Collection, Order, OrderTransaction, Payment, PaymentRecord, Step } from "../rules"
import { createSession } from "./add-payment"
import { bookOnOrder, readCollection } from "./payment"
import type { Services } from "./services"

// Changes to Medusa's payment records for which it has no workflow.

const idsOf = (records: readonly { id: string }[]): string[] => records.map(({ id }) => id)

/** Takes dead payments off a cart, and renews their sessions and any that were canceled. */
export async function clearPayments(
  services: Services,
  collection: Collection,
  dead: Payment[],
): Promise<void> {
  const isSpent = ({ id, provider_id, status }: Collection["payment_sessions"][number]): boolean =>
    isOurProvider(provider_id) &&
    (status === "canceled" || dead.some((payment) => payment.payment_session_id === id))
  for (const { id, provider_id } of collection.payment_sessions.filter(isSpent)) {
    await services.payment.deletePaymentSession(id)
    await createSession(services, collection.id, provider_id, collection.amount)
  }
  if (dead.length) await generated(services.payment).softDeletePayments(idsOf(dead))
}

export async function unbook(
  services: Services,
  { version }: Order,
  transactions: readonly OrderTransaction[],
): Promise<void> {
  if (!transactions.length) return
  // Medusa corrects only the summary of the version that a deleted transaction belongs to.
  const moved = transactions.map(({ id }) => ({ id, version }))
  await generated(services.order).updateOrderTransactions(moved)
  await services.order.deleteOrderTransactions(idsOf(transactions))
}

/** Takes a capture or refund out of its payment and out of the order's summary. */
export async function removeRecord(
  services: Services,
  order: Order | undefined,
  { id, status }: PaymentRecord,
): Promise<void> {
  const booked = order?.transactions.filter(({ reference_id }) => reference_id === id) ?? []
  if (order) await unbook(services, order, booked)
  const isRefund = status !== undefined
  // A soft-deleted refund would come back with the next request that has its idempotency key.
  if (isRefund) await generated(services.payment).deleteRefunds([id])
  else await generated(services.payment).softDeleteCaptures([id])
}

export async function setCapturedAt(
  { payment }: Services,
  id: string,
  captured_at: Date | null,
): Promise<void> {
  await generated(payment).updatePayments({ id, captured_at })
}

export async function removeCaptures(
  services: Services,
  order: Order,
  { id, captures }: Payment,
): Promise<void> {
  for (const capture of captures) await removeRecord(services, order, capture)
  await setCapturedAt(services, id, null)
}

/** Brings back a dropped payment, with a check's capture. It stays canceled until all is back. */
export async function restorePayment(
  services: Services,
  order: Order,
  { id, payment_session_id, provider_id }: Payment,
): Promise<void> {
  const payments = generated(services.payment)
  const config = { select: ["id", "amount", "raw_amount", "created_at"], withDeleted: true }
  const isCheck = provider_id === PROVIDER_IDS.check
  const captures = isCheck ? await services.payment.listCaptures({ payment_id: id }, config) : []
  if (captures.length) await payments.restoreCaptures(idsOf(captures))
  await bookOnOrder(services, order.id, "capture", captures)
  const status = PaymentSessionStatus.AUTHORIZED
  await payments.updatePaymentSessions({ id: payment_session_id, status })
  await payments.updatePayments({
    id,
    canceled_at: null,
    captured_at: captures[0]?.created_at ?? null,
  })
}

/** Medusa leaves a canceled payment's session authorized, and goes on counting it. */
export async function cancelSession({ payment }: Services, id: string): Promise<void> {
  await generated(payment).updatePaymentSessions({ id, status: PaymentSessionStatus.CANCELED })
}

export async function dropPayment(services: Services, payment: Payment): Promise<void> {
  await cancelSession(services, payment.payment_session_id)
  await services.payment.cancelPayment(payment.id)
}

/** The payment goes last, so that a crash leaves the need in sight. */
export async function resizePayment(
  services: Services,
  { payment, amount, collectionAmount }: Extract<Step, { do: "resize" }>,
): Promise<void> {
  const { id, payment_session_id, payment_collection_id } = payment
  const [own, whole] = [new BigNumber(amount), new BigNumber(collectionAmount)]
  await generated(services.payment).updatePaymentSessions({ id: payment_session_id, amount: own })
  await services.payment.updatePaymentCollections(payment_collection_id, { amount: whole })
  await generated(services.payment).updatePayments({ id, amount: own })
}

/** Changes a payment, then works out its collection's totals and status again, as Medusa would. */
export async function changePayment(
  services: Services,
  { payment_collection_id: id }: Payment,
  change: () => Promise<unknown>,
): Promise<void> {
  // Medusa's own changes reopen a canceled collection.
  const wasCanceled = (await readCollection(services, id))?.status === "canceled"
  await change()
  const collection = await readCollection(services, id)
  if (!collection) return
  const { amount, payments, payment_sessions } = collection
  const authorized = totalOf(payment_sessions.filter(({ status }) => status === "authorized"))
  const captured = totalOf(payments.flatMap(({ captures }) => captures))
  const statuses: [applies: boolean, PaymentCollectionStatus][] = [
    [wasCanceled, "canceled"],
    [toCents(captured) >= toCents(amount), "completed"],
    [toCents(authorized) >= toCents(amount), "authorized"],
    [toCents(authorized) > 0, "partially_authorized"],
  ]
  const status = statuses.find(([applies]) => applies)?.[1] ?? "not_paid"
  const update = {
    status,
    authorized_amount: MathBN.convert(authorized),
    captured_amount: MathBN.convert(captured),
    refunded_amount: MathBN.convert(totalOf(payments.flatMap(({ refunds }) => refunds))),
    ...(status !== "completed" && { completed_at: null }),
  }
  await services.payment.updatePaymentCollections(id, update)
}

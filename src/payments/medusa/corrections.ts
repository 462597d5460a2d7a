import type { PaymentCollectionStatus } from "@medusajs/framework/types"
import { MathBN, PaymentSessionStatus } from "@medusajs/framework/utils"
import { toCents, totalOf } from "../amounts"
import type { Services } from "../services"
import { COLLECTION_FIELDS, type Collection } from "./order"
import type { PaymentRecord } from "./payment"
import { readOne } from "./read"

// Changes to Medusa's payment records for which it has no workflow.

/** Medusa generates these methods for its models, but leaves them out of the module's interface. */
type Deletions = Record<
  "softDeletePayments" | "softDeleteCaptures" | "deleteRefunds",
  (ids: string[]) => Promise<void>
>

const idsOf = (records: readonly { id: string }[]): string[] => records.map(({ id }) => id)

export async function removePayments(
  services: Services,
  payments: readonly { id: string }[],
): Promise<void> {
  if (payments.length)
    await (services.payment as unknown as Deletions).softDeletePayments(idsOf(payments))
}

/** Takes a capture or refund out of its payment and out of the order's summary. */
export async function removeRecord(services: Services, record: PaymentRecord): Promise<void> {
  const booked = await services.order.listOrderTransactions({ reference_id: record.id })
  if (booked.length) await services.order.deleteOrderTransactions(idsOf(booked))
  const deletions = services.payment as unknown as Deletions
  // A soft-deleted refund would come back with the next request that has its idempotency key.
  if (record.status) await deletions.deleteRefunds([record.id])
  else await deletions.softDeleteCaptures([record.id])
}

export async function setCapturedAt(
  services: Services,
  id: string,
  captured_at: Date | null,
): Promise<void> {
  const update = { id, captured_at }
  await services.payment.updatePayment(update)
}

/** Medusa leaves a canceled payment's session authorized, and goes on counting it. */
export async function cancelSession({ payment }: Services, sessionId: string): Promise<void> {
  const { id, amount, currency_code } = await payment.retrievePaymentSession(sessionId)
  const status = PaymentSessionStatus.CANCELED
  await payment.updatePaymentSession({ id, amount, currency_code, status, data: {} })
}

/** Works out a collection's totals and status again, as Medusa does after its own changes. */
export async function refreshCollection(
  services: Services,
  id: string,
  staysCanceled: boolean,
): Promise<void> {
  const collection = await readOne<Collection>(services, "payment_collection", COLLECTION_FIELDS, {
    id,
  })
  if (!collection) return
  const { amount, payments, payment_sessions } = collection
  const authorized = totalOf(payment_sessions.filter(({ status }) => status === "authorized"))
  const captured = totalOf(payments.flatMap(({ captures }) => captures))
  const statuses: [applies: boolean, PaymentCollectionStatus][] = [
    [staysCanceled, "canceled"],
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

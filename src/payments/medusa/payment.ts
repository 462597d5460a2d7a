import type { BigNumberInput, MedusaContainer } from "@medusajs/framework/types"
import { MathBN } from "@medusajs/framework/utils"
import { capturePaymentWorkflow } from "@medusajs/medusa/core-flows"
import { readAll, readOne, under } from "../../framework"
import { LINKS } from "../../internals"
import type { Collection, Payment, PaymentRecord } from "../rules"
import type { Services } from "./services"

const RECORD_FIELDS = ["id", "amount", "created_at", "created_by"]

const PAYMENT_FIELDS = [
  "id",
  "provider_id",
  "amount",
  "payment_session_id",
  "payment_collection_id",
  "created_at",
  "captured_at",
  "canceled_at",
  ...under("captures", RECORD_FIELDS),
  ...under("refunds", [...RECORD_FIELDS, "status", "idempotency_key"]),
]

export const COLLECTION_FIELDS = [
  "id",
  "status",
  "amount",
  "currency_code",
  "created_at",
  ...under("payments", PAYMENT_FIELDS),
  ...under("payment_sessions", ["id", "provider_id", "status", "amount"]),
]

export interface Session {
  amount: BigNumberInput
  currency_code: string
  provider_id: string
  payment_collection_id: string
}

const SESSION_FIELDS = ["id", "amount", "currency_code", "provider_id", "payment_collection_id"]

export async function readSession({ payment }: Services, id: string): Promise<Session | undefined> {
  return (await payment.listPaymentSessions({ id }, { select: SESSION_FIELDS }))[0]
}

export function readCollection(services: Services, id: string): Promise<Collection | undefined> {
  return readOne<Collection>(services, "payment_collection", COLLECTION_FIELDS, { id })
}

export async function readCollectionOfCart(
  services: Services,
  cart_id: string,
): Promise<Collection | undefined> {
  const fields = under("payment_collection", COLLECTION_FIELDS)
  type Link = { payment_collection?: Collection | null }
  const link = await readOne<Link>(services, LINKS.cartCollection, fields, { cart_id })
  return link?.payment_collection ?? undefined
}

export async function readSessionsOfCart(services: Services, cart_id: string): Promise<Session[]> {
  type Link = Pick<Session, "payment_collection_id">
  const link = await readOne<Link>(services, LINKS.cartCollection, ["payment_collection_id"], {
    cart_id,
  })
  const filter = link && { payment_collection_id: link.payment_collection_id }
  return filter ? services.payment.listPaymentSessions(filter, { select: SESSION_FIELDS }) : []
}

/** Those of these sessions that have a payment which is not canceled. */
export async function readPaidSessionIds(services: Services, ids: string[]): Promise<string[]> {
  if (!ids.length) return []
  const filter = { payment_session_id: ids, canceled_at: null }
  const payments = await readAll<Payment>(services, "payment", ["payment_session_id"], filter)
  return payments.map(({ payment_session_id }) => payment_session_id)
}

export async function capturePayment(
  container: MedusaContainer,
  { id, amount }: Payment,
  captured_by?: string,
): Promise<void> {
  await capturePaymentWorkflow(container).run({ input: { payment_id: id, amount, captured_by } })
}

export function readPayment(
  services: Services,
  filter: { id: string } | { payment_session_id: string },
): Promise<Payment | undefined> {
  return readOne<Payment>(services, "payment", PAYMENT_FIELDS, filter)
}

/** Adds to the order's summary those of these captures or refunds that it does not count yet. */
export async function bookOnOrder(
  { order }: Services,
  order_id: string,
  reference: "capture" | "refund",
  records: readonly Pick<PaymentRecord, "id" | "amount">[],
): Promise<void> {
  if (!records.length) return
  const booked = await order.listOrderTransactions({ order_id, reference })
  const missing = records.filter(({ id }) => !booked.some((each) => each.reference_id === id))
  if (!missing.length) return
  await order.addOrderTransactions(
    missing.map(({ id, amount }) => ({
      order_id,
      reference,
      reference_id: id,
      currency_code: "usd",
      amount: MathBN.mult(amount, reference === "refund" ? -1 : 1),
    })),
  )
}

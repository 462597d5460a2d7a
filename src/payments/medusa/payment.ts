import type { BigNumberInput } from "@medusajs/framework/types"
import { MathBN } from "@medusajs/framework/utils"
import type { Services } from "../services"
import { readOne, under } from "./read"

/** A capture or a refund. */
export interface PaymentRecord {
  id: string
  amount: BigNumberInput
  created_at: Date | string
  created_by: string | null
  /** Of a refund. */
  status?: string
  idempotency_key?: string | null
}

export interface Payment {
  id: string
  provider_id: string
  amount: BigNumberInput
  payment_session_id: string
  payment_collection_id: string
  captured_at: Date | string | null
  canceled_at: Date | string | null
  captures: PaymentRecord[]
  refunds: PaymentRecord[]
}

const RECORD_FIELDS = ["id", "amount", "created_at", "created_by"]

export const PAYMENT_FIELDS = [
  "id",
  "provider_id",
  "amount",
  "payment_session_id",
  "payment_collection_id",
  "captured_at",
  "canceled_at",
  ...under("captures", RECORD_FIELDS),
  ...under("refunds", [...RECORD_FIELDS, "status", "idempotency_key"]),
]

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
  records: readonly PaymentRecord[],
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

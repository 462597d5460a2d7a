import type { BigNumberInput } from "@medusajs/framework/types"
import { MathBN } from "@medusajs/framework/utils"

// Medusa's records, as far as their money goes.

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
  created_at: Date | string
  captured_at: Date | string | null
  canceled_at: Date | string | null
  captures: PaymentRecord[]
  refunds: PaymentRecord[]
}

export interface Collection {
  id: string
  status: string
  amount: BigNumberInput
  currency_code: string
  created_at: Date | string
  payments: Payment[]
  payment_sessions: { id: string; provider_id: string; status: string; amount: BigNumberInput }[]
}

/** A capture or refund as the order counts it. A refund's amount is negative. */
export interface OrderTransaction {
  id: string
  amount: BigNumberInput
  reference: string | null
  reference_id: string | null
}

/** Quantities that a return, claim or exchange has taken from the customer, or soon will. */
const RETURNED = [
  "return_requested_quantity",
  "return_received_quantity",
  "return_dismissed_quantity",
  "written_off_quantity",
] as const

export interface OrderItem {
  id: string
  title: string
  variant_id: string | null
  created_at: Date | string
  total: BigNumberInput
  requires_shipping: boolean
  detail: Record<
    "quantity" | `${"fulfilled" | "shipped" | "delivered"}_quantity` | (typeof RETURNED)[number],
    BigNumberInput
  >
}

export interface Order {
  id: string
  display_id: number
  email?: string | null
  version: number
  created_at: Date | string
  status: string
  currency_code: string
  region_id: string | null
  summary: Record<"pending_difference" | "transaction_total", BigNumberInput>
  payment_collections: Collection[]
  transactions: OrderTransaction[]
  items: OrderItem[]
  /** An edit, return, claim, exchange or transfer that is neither confirmed nor canceled. */
  open_change?: { change_type?: string | null }
}

export function paymentsIn(...collections: Collection[]): Payment[] {
  return collections.flatMap(({ payments }) => payments)
}

export function livePayments(...collections: Collection[]): Payment[] {
  return paymentsIn(...collections).filter(({ canceled_at }) => !canceled_at)
}

export function collectionOf(order: Order | undefined, id: string): Collection | undefined {
  return order?.payment_collections.find((each) => each.id === id)
}

/** Whether something has been fulfilled, and all that ships. */
export function isFulfilled({ items }: Order): boolean {
  const waiting = items.filter(({ detail }) =>
    MathBN.lt(detail.fulfilled_quantity, detail.quantity),
  )
  const hasBegun = items.some(({ detail }) => MathBN.gt(detail.fulfilled_quantity, 0))
  return hasBegun && !waiting.some((item) => item.requires_shipping)
}

export function orderedOf(items: OrderItem[]): number {
  return MathBN.sum(0, ...items.map(({ detail }) => detail.quantity)).toNumber()
}

/** How many of these the customer is left with. */
export function keptOf(items: OrderItem[]): number {
  const returned = items.flatMap(({ detail }) => RETURNED.map((name) => detail[name]))
  return orderedOf(items) - MathBN.sum(0, ...returned).toNumber()
}

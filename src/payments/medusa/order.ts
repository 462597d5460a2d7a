import type { BigNumberInput } from "@medusajs/framework/types"
import { MathBN } from "@medusajs/framework/utils"
import type { Cents } from "../../gateway"
import { toCents, totalOf } from "../amounts"
import type { Services } from "../services"
import { PAYMENT_FIELDS, type Payment } from "./payment"
import { readOne, under } from "./read"

export interface Collection {
  id: string
  status: string
  amount: BigNumberInput
  created_at: Date | string
  payments: Payment[]
  payment_sessions: { id: string; provider_id: string; status: string; amount: BigNumberInput }[]
}

/** An order, as far as its money goes. */
export interface Order {
  id: string
  display_id: number
  version: number
  created_at: Date | string
  status: string
  currency_code: string
  region_id: string | null
  summary: { pending_difference: BigNumberInput }
  payment_collections: Collection[]
  transactions: { id: string; reference: string | null; reference_id: string | null }[]
}

export const COLLECTION_FIELDS = [
  "id",
  "status",
  "amount",
  "created_at",
  ...under("payments", PAYMENT_FIELDS),
  ...under("payment_sessions", ["id", "provider_id", "status", "amount"]),
]

const ORDER_FIELDS = [
  "id",
  "display_id",
  "version",
  "created_at",
  "status",
  "currency_code",
  "region_id",
  "summary",
  "total",
  ...under("transactions", ["id", "reference", "reference_id"]),
  ...under("payment_collections", COLLECTION_FIELDS),
]

export async function readOrder(services: Services, id: string): Promise<Order | undefined> {
  const order = await readOne<Order>(services, "order", ORDER_FIELDS, { id })
  // A deleted collection leaves a link that leads nowhere.
  return order && { ...order, payment_collections: order.payment_collections.filter(Boolean) }
}

/** The number that people know an order by, if there is an order. */
export async function readOrderNumber(
  services: Services,
  id: string | null,
): Promise<number | undefined> {
  if (!id) return undefined
  return (await readOne<Pick<Order, "display_id">>(services, "order", ["display_id"], { id }))
    ?.display_id
}

export function livePayments(...collections: Collection[]): Payment[] {
  return collections.flatMap(({ payments }) => payments).filter(({ canceled_at }) => !canceled_at)
}

/** What the collection's payments do not cover. A partial capture has released the rest. */
export function roomIn(collection: Collection): BigNumberInput {
  const covered = livePayments(collection).flatMap((payment) =>
    payment.captures.length ? payment.captures : [{ amount: payment.amount }],
  )
  return MathBN.sub(collection.amount, totalOf(covered))
}

/** What is neither paid nor authorized. Medusa's own figure counts a hold as unpaid. */
export function outstandingOn(order: Order): BigNumberInput {
  if (order.status === "canceled") return 0
  const holds = livePayments(...order.payment_collections).filter((each) => !each.captures.length)
  return MathBN.max(0, MathBN.sub(order.summary.pending_difference, totalOf(holds)))
}

/** What a new payment on this collection should be for, with its fractions of a cent. */
export function dueOn(order: Order, collectionId: string): BigNumberInput {
  const collection = order.payment_collections.find(({ id }) => id === collectionId)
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

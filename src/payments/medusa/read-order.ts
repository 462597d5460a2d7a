import { readOne, under } from "../../framework"
import type { Order } from "../rules"
import { COLLECTION_FIELDS } from "./payment"
import type { Services } from "./services"

const ORDER_FIELDS = [
  "id",
  "display_id",
  "version",
  "created_at",
  "status",
  "currency_code",
  "region_id",
  "email",
  "canceled_at",
  "summary",
  "total",
  "items.*",
  "items.detail.*",
  ...under("transactions", ["id", "amount", "reference", "reference_id"]),
  ...under("payment_collections", COLLECTION_FIELDS),
]

export async function readOrder(services: Services, id: string): Promise<Order | undefined> {
  const [order, open_change] = await Promise.all([
    readOne<Order & { canceled_at: unknown }>(services, "order", ORDER_FIELDS, { id }),
    readOne<Order["open_change"]>(services, "order_change", ["change_type"], {
      order_id: id,
      status: ["pending", "requested"],
    }),
  ])
  if (!order) return undefined
  return {
    ...order,
    open_change,
    // Archiving a canceled order changes its status.
    status: order.canceled_at ? "canceled" : order.status,
    // A deleted collection leaves a link that leads nowhere.
    payment_collections: order.payment_collections.filter(Boolean),
  }
}

/** The changes that can give an order another total. A new address can change its tax. */
const REPRICING = ["edit", "return_request", "return_receive", "claim", "exchange", "update_order"]

/** Whether such a change has been confirmed since then, or a return, claim or exchange canceled. */
export async function hasChangedSince(
  services: Services,
  order_id: string,
  since: Date,
): Promise<boolean> {
  const canceled = { order_id, canceled_at: { $gt: since } }
  const confirmed = { order_id, change_type: REPRICING, confirmed_at: { $gt: since } }
  const found = await Promise.all([
    readOne(services, "order_change", ["id"], confirmed),
    readOne(services, "return", ["id"], canceled),
    readOne(services, "order_claim", ["id"], canceled),
    readOne(services, "order_exchange", ["id"], canceled),
  ])
  return found.some(Boolean)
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

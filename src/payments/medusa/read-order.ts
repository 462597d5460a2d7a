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

/** Whether a return, claim or exchange of an order has been canceled since then. */
export async function hasUndoneChange(
  services: Services,
  order_id: string,
  since: Date | string,
): Promise<boolean> {
  const filter = { order_id, canceled_at: { $gt: since } }
  for (const entity of ["return", "order_claim", "order_exchange"]) {
    if (await readOne(services, entity, ["id"], filter)) return true
  }
  return false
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

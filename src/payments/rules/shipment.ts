import { MathBN } from "@medusajs/framework/utils"
import type { Order } from "./order"

export type ShipmentStatus = "nothing_to_ship" | "waiting" | "partly" | "fulfilled" | "shipped"

type Stage = keyof Order["items"][number]["detail"]

/** How far the least advanced of an order's goods have got. */
export function shipmentOf({ items }: Order): ShipmentStatus {
  const goods = items
    .filter(({ requires_shipping, detail }) => requires_shipping && MathBN.gt(detail.quantity, 0))
    .map(({ detail }) => detail)
  const areAll = (...stages: Stage[]): boolean =>
    goods.every((each) => stages.some((stage) => MathBN.gte(each[stage], each.quantity)))

  if (!goods.length) return "nothing_to_ship"
  // What is picked up in the shop is delivered without being shipped.
  if (areAll("shipped_quantity", "delivered_quantity")) return "shipped"
  if (areAll("fulfilled_quantity")) return "fulfilled"
  return goods.some((each) => MathBN.gt(each.fulfilled_quantity, 0)) ? "partly" : "waiting"
}

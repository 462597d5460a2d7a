import type { Json } from "../../support"
import { where } from "../world"
import { move, oneOf, someOf, type Moves } from "./move"

const packed = (order: Json) =>
  where(where(order.parcels, "shipped_at", null), "delivered_at", null)
const PARCEL = "/admin/orders/:id/fulfillments/:fulfillment_id"

export const parcels: Moves = {
  fulfil: move("POST /admin/orders/:id/fulfillments", 14, ({ order, shop, dice }) => {
    const left = (item: Json) => item.quantity - item.fulfilled_quantity
    // Medusa wants what ships and what does not in parcels of their own.
    const shipped = order.items.filter((item: Json) => item.requires_shipping && left(item) > 0)
    const items = someOf(dice, shipped.length ? shipped : order.items, left)
    const from = { location_id: shop.location, shipping_option_id: shop.options.Ground }
    return order.status === "pending" && items && { ids: [order.id], body: { ...items, ...from } }
  }),
  ship: move(`POST ${PARCEL}/shipments`, 25, ({ order, dice }) =>
    oneOf(dice, packed(order), (parcel) => ({
      ids: [order.id, parcel.id],
      body: {
        items: parcel.items.map(({ line_item_id: id, quantity }: Json) => ({ id, quantity })),
      },
    })),
  ),
  deliver: move(`POST ${PARCEL}/mark-as-delivered`, 1, ({ order, dice }) =>
    oneOf(dice, where(order.parcels, "delivered_at", null), ({ id }) => ({ ids: [order.id, id] })),
  ),
  unpack: move(`POST ${PARCEL}/cancel`, 3, ({ order, dice }) =>
    oneOf(dice, packed(order), ({ id }) => ({ ids: [order.id, id] })),
  ),

  // These go past the order, to the parcel alone.
  "pack a loose parcel": move("POST /admin/fulfillments", 0.3, ({ order, shop }) => ({
    body: {
      ...{ order_id: order.id, location_id: shop.location, provider_id: "manual_manual" },
      ...{ delivery_address: {}, labels: [], data: {}, metadata: {} },
      items: [{ title: "Sample", sku: "SAMPLE", barcode: "1", quantity: 1 }],
    },
  })),
  "ship the parcel alone": move("POST /admin/fulfillments/:id/shipment", 1.5, ({ order, dice }) =>
    oneOf(dice, packed(order), ({ id }) => ({ ids: [id], body: { labels: [] } })),
  ),
  "cancel the parcel alone": move("POST /admin/fulfillments/:id/cancel", 1.5, ({ order, dice }) =>
    oneOf(dice, packed(order), ({ id }) => ({ ids: [id] })),
  ),
}

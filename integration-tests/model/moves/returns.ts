import type { Json } from "../../support"
import {
  Change,
  isOpen,
  named,
  RETURN_SHIPPING,
  returnable,
  RETURNED_ITEMS,
  type Part,
} from "./change"
import { isFree, move, oneOf, someOf, type Moves, type Scene } from "./move"

const openAs = (type: string) => (order: Json) => isOpen(order, type) && order.change.return_id
const request = new Change("return", "/admin/returns/:id", openAs("return_request"))
const receipt = new Change("receipt", "/admin/returns/:id", openAs("return_receive"))

export const mayReturn = (order: Json): boolean =>
  isFree(order) && order.items.some((item: Json) => returnable(item) > 0)

const awaited = (order: Json) =>
  order.returns.filter(({ status }: Json) => /requested|partially_received/.test(status))

function arrived({ order, dice }: Scene) {
  const { items } = order.returns.find(({ id }: Json) => id === order.change.return_id) ?? {}
  const lines = order.items.flatMap(
    ({ id }: Json) => items?.find((item: Json) => item.item_id === id) ?? [],
  )
  if (order.change.actions.length) return undefined
  return someOf(dice, lines, (item) => item.quantity - item.received_quantity)
}

const received = (action: string, weight: number): Part => ({
  is: named(action),
  add: arrived,
  amend: () => ({ quantity: 1 }),
  weight,
})

const damaged = receipt.part(
  "damaged items",
  "/dismiss-items",
  received("RECEIVE_DAMAGED_RETURN_ITEM", 45),
)
damaged["receipt: remove damaged items"].alwaysFails =
  "Medusa runs the workflow for a requested item."

export const returns: Moves = {
  "return: begin": move(
    "POST /admin/returns",
    12,
    ({ order, shop }) =>
      mayReturn(order) && { body: { order_id: order.id, location_id: shop.location } },
  ),
  ...request.part("items", "/request-items", RETURNED_ITEMS),
  ...request.part("shipping", "/shipping-method", RETURN_SHIPPING),
  "return: annotate": request.move("POST", 4, () => ({ body: { no_notification: true } })),
  ...request.ends("POST /request", "DELETE /request"),
  "return: cancel": move("POST /admin/returns/:id/cancel", 9, ({ order, dice }) =>
    oneOf(dice, awaited(order), ({ id }) => ({ ids: [id] })),
  ),
  "return as the shopper": move("POST /store/returns", 3, ({ order, shop, dice }) => {
    const body = {
      ...someOf(dice, order.items, returnable),
      ...{ order_id: order.id, location_id: shop.location, receive_now: dice.chance(0.3) },
      return_shipping: { option_id: shop.options.Return, price: dice.pick([4.25, undefined]) },
    }
    return mayReturn(order) && { body }
  }),

  "receipt: begin": move(
    "POST /admin/returns/:id/receive",
    16,
    ({ order, dice }) => isFree(order) && oneOf(dice, awaited(order), ({ id }) => ({ ids: [id] })),
  ),
  ...receipt.part("items", "/receive-items", received("RECEIVE_RETURN_ITEM", 60)),
  ...damaged,
  ...receipt.ends("POST /receive/confirm", "DELETE /receive"),
}

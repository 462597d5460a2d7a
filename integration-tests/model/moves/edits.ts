import { Change, isOpen, NEW_ITEMS, newQuantity, SHIPPING } from "./change"
import { isFree, move, type Moves } from "./move"

const edit = new Change(
  "edit",
  "/admin/order-edits/:id",
  (order) => isOpen(order, "edit") && !order.is_draft_order && order.id,
)

export const edits: Moves = {
  "edit: begin": move(
    "POST /admin/order-edits",
    7,
    ({ order }) => isFree(order) && { body: { order_id: order.id } },
  ),
  "edit: set a quantity": edit.move(
    "POST /items/item/:item_id",
    ({ order }) => (order.change.actions.length ? 6 : 70),
    newQuantity,
  ),
  ...edit.part("items", "/items", { ...NEW_ITEMS, weight: 25 }),
  ...edit.part("shipping", "/shipping-method", { ...SHIPPING, weight: 12 }),
  "edit: request": edit.move("POST /request", ({ order }) => (order.change.requested_at ? 0 : 12)),
  ...edit.ends("POST /confirm", "DELETE"),
}

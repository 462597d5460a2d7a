import { move, NEW_YORK, type Moves } from "./move"

export const orders: Moves = {
  cancel: move(
    "POST /admin/orders/:id/cancel",
    ({ order }) => (order.parcels.length ? 0.3 : order.change ? 4 : 1),
    ({ order }) => ({ ids: [order.id] }),
    { calls: ["VOID", "CREDIT"] },
  ),
  complete: move("POST /admin/orders/:id/complete", 0.5, ({ order }) => ({ ids: [order.id] })),
  archive: move(
    "POST /admin/orders/:id/archive",
    ({ order }) => (order.status === "draft" ? 0.5 : 3),
    ({ order }) => /completed|canceled|draft/.test(order.status) && { ids: [order.id] },
  ),
  readdress: move("POST /admin/orders/:id", 0.7, ({ order, dice }) => ({
    ids: [order.id],
    body: dice.pick([
      { shipping_address: NEW_YORK },
      { billing_address: NEW_YORK },
      { email: "jane@example.com" },
    ]),
  })),
  "add a credit line": move("POST /admin/orders/:id/credit-lines", 1.5, ({ order, dice }) => {
    const amount = Math.trunc(order.owed * dice.pick([0.2, 0.5, 0.5, 1])) / 100
    const body = { amount, reference: "goodwill", reference_id: order.id }
    return amount !== 0 && { ids: [order.id], body }
  }),
  "annotate the change": move(
    "POST /admin/order-changes/:id",
    1.5,
    ({ order: { change }, dice }) =>
      change && {
        ids: [change.id],
        body: /exchange|claim/.test(change.change_type)
          ? { carry_over_promotions: !dice.chance(0.5) }
          : { internal_note: "Agreed by phone" },
      },
  ),
}

import type { Json } from "../../support"
import { Change, isOpen, NEW_ITEMS, newQuantity, SHIPPING } from "./change"
import { buyerOf, linesOf } from "./checkout"
import { move, NEW_YORK, oneOf, type Moves, type Offer, type Scene } from "./move"

const DRAFT = "/admin/draft-orders/:id"
const isDraft = (order: Json) => order.status === "draft"
const edit = new Change(
  "draft edit",
  `${DRAFT}/edit`,
  (order) => isOpen(order, "edit") && order.is_draft_order && order.id,
)

const onDraft =
  (body?: object) =>
  ({ order }: Scene) =>
    isDraft(order) && { ids: [order.id], body }
const onShipping =
  (offer: Offer) =>
  ({ order, dice }: Scene) =>
    oneOf(dice, order.shipping, ({ shipping_method_id }) => ({
      ...offer,
      ids: [shipping_method_id],
    }))
/** Mostly once it is paid. */
const whenPaid =
  (often: number) =>
  ({ order }: Scene) =>
    order.payments.length ? often : often / 5

const PROMOTION = { body: { promo_codes: ["SAVE10"] } }

export const drafts: Moves = {
  "write a draft": move(
    "POST /admin/draft-orders",
    1000,
    (scene) => {
      const { setup, shop, orders, ledger, customers } = scene
      const ground = { name: "Ground", shipping_option_id: shop.options.Ground, amount: 6.5 }
      const body = {
        ...buyerOf(scene),
        region_id: shop.region,
        items: linesOf(scene),
        shipping_methods: [ground],
      }
      const isFirst = !orders.length && !ledger.length && !customers.length
      return setup.start === "draft" && isFirst && { body }
    },
    { withoutOrder: true },
  ),
  "readdress the draft": move(`POST ${DRAFT}`, 4, onDraft({ shipping_address: NEW_YORK })),
  "convert the draft": move(`POST ${DRAFT}/convert-to-order`, whenPaid(10), onDraft()),
  "delete the draft": move(`DELETE ${DRAFT}`, whenPaid(3), onDraft(), { calls: ["VOID"] }),

  "draft edit: begin": move(
    `POST ${DRAFT}/edit`,
    10,
    (scene) => !scene.order.change && onDraft()(scene),
  ),
  "draft edit: set a quantity": edit.move("POST /items/item/:item_id", 14, newQuantity),
  ...edit.part("items", "/items", { ...NEW_ITEMS, weight: 25 }),
  ...edit.part("shipping", "/shipping-methods", {
    ...SHIPPING,
    weight: 35,
    amend: ({ shop }) => ({ shipping_option_id: shop.options.Ground, custom_amount: 3 }),
  }),
  "draft edit: reprice the shipping": edit.move(
    "POST /shipping-methods/method/:method_id",
    6,
    onShipping({ body: { custom_amount: 12 } }),
  ),
  "draft edit: remove the shipping": edit.move(
    "DELETE /shipping-methods/method/:method_id",
    6,
    onShipping({}),
  ),
  "draft edit: enter a code": edit.move(
    "POST /promotions",
    6,
    ({ setup }) => !setup.discounted && PROMOTION,
  ),
  "draft edit: remove the code": edit.move(
    "DELETE /promotions",
    9,
    ({ setup }) => setup.discounted && PROMOTION,
  ),
  "draft edit: request": edit.move("POST /request", ({ order }) =>
    order.change.requested_at ? 0 : 12,
  ),
  ...edit.ends("POST /confirm", "DELETE"),
}

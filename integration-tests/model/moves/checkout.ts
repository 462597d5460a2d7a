import { ADDRESS, type Json } from "../../support"
import type { Stage } from "../stage"
import { move, NEW_YORK, oneOf, withoutOrder, type Offer, type Scene } from "./move"
import { cardPayment, PAYING, PROVIDERS, someCheck } from "./tender"

const lacksShipping = (cart: Json) =>
  !cart.shipping.length && cart.items.some((item: Json) => item.requires_shipping)
const sessionOf = (cart: Json) => cart.collection?.sessions.at(-1)

/** A move on a cart that is not an order yet. */
const onCart = (offer: (scene: Scene) => Offer | false | undefined) => (scene: Scene) => {
  const offered = scene.cart && !scene.cart.completed_at && offer(scene)
  return offered && { ...offered, ids: [scene.cart.id, ...(offered.ids ?? [])] }
}

const hasPlan = (cart: Json) =>
  cart.items.some((item: Json) => item.product_handle === "coffee-club")

async function tenderFor(stage: Stage, cart: Json, byCard: Offer): Promise<object> {
  const { store } = stage
  const provider = sessionOf(cart).provider_id
  if (provider === PROVIDERS.system) return {}
  if (provider === PROVIDERS.check) {
    const consent = `/store/first-data/check-consent?cart_id=${cart.id}`
    return { first_data: await someCheck(store.shopper, consent) }
  }
  const { first_data: card }: Json = byCard.body ?? (await byCard.lookUp(stage))
  if (!hasPlan(cart)) return { first_data: card }
  const { body } = await store.shopper.get(`/store/first-data/checkout?cart_id=${cart.id}`)
  return { first_data: { ...card, agreement_id: body.checkout?.plans?.agreement_id } }
}

export const linesOf = ({ setup, shop }: Scene) =>
  Object.entries(setup.basket).map(([handle, quantity]) => ({
    variant_id: shop.variants[handle],
    quantity,
  }))

export const buyerOf = ({ setup }: Scene) => ({
  email: "shopper@example.com",
  shipping_address: ADDRESS,
  billing_address: ADDRESS,
  promo_codes: setup.discounted ? ["SAVE10"] : [],
})

const PROMOTION = { body: { promo_codes: ["SAVE10"] } }

export const checkout = withoutOrder({
  "fill a cart": move(
    "POST /store/carts",
    1000,
    (scene) =>
      scene.setup.start === "cart" &&
      !scene.cart && { body: { ...buyerOf(scene), items: linesOf(scene) } },
  ),
  "choose shipping": move(
    "POST /store/carts/:id/shipping-methods",
    ({ cart }) => (lacksShipping(cart) ? 100 : 1),
    onCart(({ shop, dice }) => ({
      body: { option_id: shop.options[dice.pick(["Ground", "Ground", "Overnight"])] },
    })),
  ),
  "go to the payment": move(
    "POST /store/payment-collections",
    60,
    ({ cart }) =>
      cart && !cart.collection && !lacksShipping(cart) && { body: { cart_id: cart.id } },
  ),
  "choose how to pay": move(
    "POST /store/payment-collections/:id/payment-sessions",
    ({ cart }) => (cart.completed_at ? 0.3 : sessionOf(cart) ? 3 : 100),
    ({ cart, setup, dice }) => {
      const method = cart && sessionOf(cart) ? dice.pick(["card", "check"]) : setup.provider
      return (
        cart?.collection && { ids: [cart.collection.id], body: { provider_id: PROVIDERS[method] } }
      )
    },
  ),
  "update the session": move(
    "POST /store/payment-collections/:id/payment-sessions/:session_id",
    ({ cart }) => (cart.completed_at ? 0.2 : 2),
    ({ cart }) =>
      cart &&
      sessionOf(cart) && {
        ids: [cart.collection.id, sessionOf(cart).id],
        body: { client_data: { note: "Leave it at the door" } },
      },
  ),
  pay: move(
    "POST /store/carts/:id/complete",
    ({ cart, entries }) => (cart.completed_at ? 0.5 : entries.length ? 10 : 50),
    (scene) => {
      const { cart, setup, dice } = scene
      if (!cart || !sessionOf(cart)) return undefined
      const card = cardPayment(scene, hasPlan(cart))
      const lookUp = (stage: Stage) => tenderFor(stage, cart, card)
      return { ids: [cart.id], lookUp, hookFails: dice.chance(setup.badLuck) }
    },
    { calls: PAYING },
  ),

  "add to the cart": move(
    "POST /store/carts/:id/line-items",
    0.7,
    onCart(({ shop }) => ({ body: { variant_id: shop.variants.filters, quantity: 1 } })),
  ),
  "change the cart's line": move(
    "POST /store/carts/:id/line-items/:line_id",
    0.7,
    onCart(({ cart, dice }) =>
      oneOf(dice, cart.items, ({ id, quantity }) => ({
        ids: [id],
        body: { quantity: quantity + 1 },
      })),
    ),
  ),
  "remove the cart's line": move(
    "DELETE /store/carts/:id/line-items/:line_id",
    0.7,
    onCart(({ cart, dice }) => oneOf(dice, cart.items.slice(1), ({ id }) => ({ ids: [id] }))),
  ),
  "enter a code": move(
    "POST /store/carts/:id/promotions",
    0.5,
    onCart(() => PROMOTION),
  ),
  "remove the code": move(
    "DELETE /store/carts/:id/promotions",
    0.5,
    onCart(() => PROMOTION),
  ),
  "readdress the cart": move(
    "POST /store/carts/:id",
    0.5,
    onCart(() => ({ body: { shipping_address: NEW_YORK } })),
  ),
  "tax the cart": move(
    "POST /store/carts/:id/taxes",
    0.5,
    onCart(() => ({})),
  ),
  "log in with the cart": move(
    "POST /store/carts/:id/customer",
    0.5,
    onCart(() => ({})),
    {
      asCustomer: true,
    },
  ),
})

import { ok } from "../support"

const CODES = {
  FREEGOODS: { target_type: "order" },
  FREESHIP: { target_type: "shipping_methods" },
}
let created

/** The Coffee Club, with codes that take 100 % off its goods and its shipping. It has no session. */
export async function freeClubCart(store) {
  await (created ??= Promise.all(
    Object.entries(CODES).map(([code, target]) => {
      const all = { type: "percentage", value: 100, allocation: "across", currency_code: "usd" }
      const promotion = { code, type: "standard", status: "active" }
      const application_method = { ...all, ...target }
      return ok(store.admin.post("/admin/promotions", { ...promotion, application_method }))
    }),
  ))
  const { id } = await store.newCart({ items: { "coffee-club": 1 }, provider: null })
  await ok(store.shopper.post(`/store/carts/${id}/promotions`, { promo_codes: Object.keys(CODES) }))
  const cart = await store.cart(id)
  expect(cart.total).toBe(0)
  return cart
}

import { randomUUID } from "node:crypto"
import { CARD, ok, type Json } from "./support"
import { addProduct } from "./quotes/support"
import { useMoneyStore } from "./support/money"

const { store, money } = useMoneyStore({ copyCarts: false })

const create = async (path, body) =>
  Object.values(await ok(store.admin.post(path, body)))[0] as Json

/** Medusa refuses by itself first, and a completion without first_data keeps its words. */
async function refusalOf(cart, medusaSays) {
  const { body: plain } = await store.complete(cart)
  expect([plain.code, plain.message]).toEqual([undefined, expect.stringMatching(medusaSays)])
  const { body } = await store.complete(cart, {
    first_data: { card: CARD, expected_total: cart.total },
  })
  expect([await money.calls(), await money.ordersOf(cart)]).toEqual([[], []])
  return body
}

async function cartWithStockedItem() {
  const handle = randomUUID()
  const [location] = await store.sql("select id from stock_location order by id")
  const product = await create("/admin/products", {
    title: "Last lamp",
    handle,
    status: "published",
    sales_channels: await store.sql("select id from sales_channel"),
    options: [{ title: "Size", values: ["One"] }],
    variants: [
      {
        title: "One",
        options: { Size: "One" },
        manage_inventory: true,
        prices: [{ amount: 10, currency_code: "usd" }],
      },
    ],
  })
  const variantId = product.variants[0].id
  const [{ id }] = await store.sql(
    "select inventory_item_id as id from product_variant_inventory_item where variant_id = $1",
    [variantId],
  )
  const item = `/admin/inventory-items/${id}`
  await ok(store.admin.post(item, { requires_shipping: false }))
  await create(`${item}/location-levels`, { location_id: location.id, stocked_quantity: 1 })
  return {
    cart: await store.newCart({ items: { [handle]: 1 } }),
    handle,
    level: `${item}/location-levels/${location.id}`,
    link: `/admin/products/${product.id}/variants/${variantId}/inventory-items/${id}`,
  }
}

test("the last unit has just been sold", async () => {
  const { cart, handle } = await cartWithStockedItem()
  await store.placeOrder({ items: { [handle]: 1 } })
  await money.calls()
  expect(await refusalOf(cart, /^Not enough stock/)).toMatchObject({
    code: "out_of_stock",
    message: expect.stringMatching(/^"Last lamp" has sold out/),
  })
})

test("a shopper whose earlier sale is in doubt is not told that nothing was charged", async () => {
  const { cart, handle } = await cartWithStockedItem()
  await store.configure({ capture: "automatic" })
  await store.simulator.fault("drop-after", "SALE")
  await store.simulator.fault("drop-before", "VOID")
  await store.pay(cart)
  await store.placeOrder({ items: { [handle]: 1 } })
  expect((await store.pay(cart)).body).toMatchObject({
    code: "unknown_outcome",
    message: expect.stringMatching(/do not pay again/),
  })
})

test.each([
  ["level", /not associated with any stock location/],
  ["link", /does not have any inventory items/],
])("an item's inventory %s has been deleted", async (record, medusaSays) => {
  const stocked = await cartWithStockedItem()
  await ok(store.admin.post(stocked.level, { stocked_quantity: 0 }))
  await ok(store.admin.delete(stocked[record]))
  expect(await refusalOf(stocked.cart, medusaSays)).toMatchObject({
    code: "item_unavailable",
    message: expect.stringMatching(/^"Last lamp" is no longer available/),
  })
})

test("an item's product has been deleted", async () => {
  const handle = await addProduct(store, { title: "Old lamp", weight: 500 })
  const cart = await store.newCart({ items: { [handle]: 1 } })
  await ok(store.admin.delete(`/admin/products/${cart.items[0].product_id}`))
  expect((await store.complete(cart)).status).toBe(500)
  expect(await store.pay(cart)).toMatchObject({
    status: 400,
    body: { code: "item_unavailable", message: expect.stringMatching(/^"Old lamp" is no longer/) },
  })
  expect(await money.calls()).toEqual([])
})

const newPromotion = (value, fields = {}) =>
  create("/admin/promotions", {
    code: randomUUID(),
    type: "standard",
    status: "active",
    application_method: { type: "percentage", target_type: "order", value, currency_code: "usd" },
    ...fields,
  })
const campaign = (fields = {}) => ({
  campaign: { name: "Sale", campaign_identifier: randomUUID(), ...fields },
})

test.each([
  ["its campaign has ended", campaign(), /is not active/],
  ["it is used up", { limit: 1 }, /exceeds the limit/],
  ["its budget is spent", campaign({ budget: { type: "usage", limit: 1 } }), /budget limit/],
])("a code is dropped when %s, and the cart can be paid", async (cause, fields, medusaSays) => {
  const { code: promo, campaign_id } = await newPromotion(10, fields)
  const cart = await store.newCart({ promo })
  if (cause.endsWith("ended")) {
    await create(`/admin/campaigns/${campaign_id}`, { ends_at: new Date(Date.now() - 60_000) })
  } else {
    await store.placeOrder({ promo })
    await money.calls()
  }
  expect((await refusalOf(cart, medusaSays)).code).toBe("promotion_ended")
  expect((await store.cart(cart.id)).discount_total).toBe(0)
  await store.newSession(cart)
  expect((await store.pay(cart)).body.type).toBe("order")
})

test("the cart has been emptied", async () => {
  const cart = await store.newCart({ shipping: null })
  await ok(store.shopper.delete(`/store/carts/${cart.id}/line-items/${cart.items[0].id}`))
  expect((await refusalOf(cart, /no items/)).code).toBe("cart_empty")
})

test("no shipping method carries an item", async () => {
  const bare = await store.newCart({ shipping: null })
  expect((await refusalOf(bare, /^No shipping method/)).code).toBe("shipping_required")
  const cart = await store.newCart()
  await store.sql(
    "update cart_shipping_method set shipping_option_id = 'so_0' where cart_id = $1",
    [cart.id],
  )
  expect((await refusalOf(cart, /shipping profiles/)).code).toBe("shipping_required")
})

test("the cart has no payment session", async () => {
  const cart = await store.newCart({ provider: null })
  expect((await refusalOf(cart, /not been initiated/)).code).toBe("session_missing")
  await ok(store.shopper.post("/store/payment-collections", { cart_id: cart.id }))
  expect((await refusalOf(cart, /sessions are required/)).code).toBe("session_missing")
})

test.each([[null], ["pp_first-data_card"]])(
  "a cart that was shown as free has a price, with a session of %s",
  async (provider) => {
    const cart = await store.newCart({ provider })
    const { body } = await store.complete(cart, { first_data: { expected_total: 0 } })
    expect(body.code).toBe("total_changed")
    expect(JSON.stringify(await ok(store.admin.get("/admin/first-data/notices")))).not.toMatch(
      /tender_missing/,
    )
  },
)

test("another provider's refusal keeps Medusa's words", async () => {
  const cart = await store.newCart({ shipping: null })
  await store.sql(
    "update payment_session set provider_id = 'pp_system_default' where payment_collection_id = $1",
    [cart.payment_collection.id],
  )
  const { body } = await store.complete(cart, { first_data: { expected_total: cart.total } })
  expect(body).toEqual((await store.complete(cart)).body)
  expect(body.code).toBeUndefined()
})

// These two change the region, so they come last.

test("the shipping address has no country", async () => {
  const cart = await store.newCart()
  await store.sql("update cart_address set country_code = null where id = $1", [
    cart.shipping_address.id,
  ])
  // Our tax provider would refuse the address before Medusa does.
  await store.sql("update tax_region set provider_id = 'tp_system' where parent_id is null")
  await money.travel(5 * 60_000)
  expect((await refusalOf(cart, /has no country/)).code).toBe("country_required")
})

test("the region no longer offers cards", async () => {
  const cart = await store.newCart()
  await create(`/admin/regions/${cart.region_id}`, { payment_providers: ["pp_first-data_check"] })
  expect((await refusalOf(cart, /not enabled/)).code).toBe("method_unavailable")
})

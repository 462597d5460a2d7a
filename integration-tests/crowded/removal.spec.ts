// The steps of "Removing the plugin" in docs/install.md, and what it says of old orders.
import fs from "node:fs"
import path from "node:path"
import { ROOT } from "../../demo/system/root"
import { ok, type Json } from "../support"
import { centsOf } from "../support/money"
import { record, STORY_NAMES } from "./comparison"
import {
  addShippingOption,
  billOf,
  describeCrowded,
  fulfill,
  list,
  money,
  post,
  store,
  STRIPE,
  subscribe,
} from "./support"

const FLAT = "Flat rate"
const remove = (path: string) => ok(store.admin.delete(`/admin/${path}`))
const isOurs = (id: string): boolean => id.includes("first-data")

async function replacePaymentProviders(): Promise<void> {
  for (const region of await list("/admin/regions?fields=*payment_providers")) {
    const others = region.payment_providers.map(({ id }) => id).filter((id) => !isOurs(id))
    await post(`regions/${region.id}`, { payment_providers: others })
  }
}

async function replaceTaxProvider(): Promise<void> {
  const [{ id }] = await list("/admin/tax-regions?country_code=us")
  const default_tax_rate = { name: "Texas", code: "TX", rate: 8.25 }
  const texas = { country_code: "us", province_code: "tx", parent_id: id, default_tax_rate }
  await post("tax-regions", texas)
  await post(`tax-regions/${id}`, { provider_id: "tp_system" })
}

async function replaceShippingOptions(): Promise<void> {
  const options = await list("/admin/shipping-options")
  const ours = options.filter(({ provider_id }) => isOurs(provider_id))
  await addShippingOption(FLAT, ours[0].service_zone_id, {
    provider_id: "manual_manual",
    price_type: "flat",
    prices: [{ currency_code: "usd", amount: 8 }],
  })
  for (const { id } of ours) await remove(`shipping-options/${id}`)
  const [location] = await list("/admin/stock-locations")
  const path = `stock-locations/${location.id}/fulfillment-providers`
  await post(path, { remove: [ours[0].provider_id] })
}

async function endSubscriptions(): Promise<void> {
  await remove(`first-data/plans/${await store.variantId("coffee-club")}`)
  for (const { id } of await list("/admin/first-data/schedules?state=active")) {
    await post(`first-data/schedules/${id}/cancel`)
  }
}

async function captureHoldsExcept(forgotten: Json): Promise<void> {
  for (const { id, order_id } of await list("/admin/first-data/holds")) {
    if (order_id !== forgotten.id) await post(`first-data/holds/${id}/capture`)
  }
  expect(await list("/admin/first-data/holds")).toMatchObject([{ order_id: forgotten.id }])
}

function documentedSql(): string {
  const page = fs.readFileSync(path.join(ROOT, "docs", "install.md"), "utf8")
  return /## Removing the plugin.*?```sql\n(.*?)```/s.exec(page)![1]
}

async function payByStripe({ id }: Json): Promise<Json> {
  await store.chooseShipping({ id }, FLAT)
  await store.newSession({ id }, STRIPE)
  store.stripe.confirm(await store.cart(id))
  return (await ok(store.complete({ id }))).order
}

describeCrowded("after the plugin is removed", () => {
  const withPlugin = new Map<string, unknown>()
  const old: Json = {}

  beforeAll(async () => {
    for (const name of STORY_NAMES) withPlugin.set(name, await record(name))
    old.cart = await store.newCart()
    old.unshipped = await store.placeOrder({ items: { mug: 2 } })
    old.forgotten = await store.placeOrder()
    old.packed = await store.placeOrder()
    await ok(fulfill(old.packed.order))
    old.subscription = (await subscribe()).subscription

    await replacePaymentProviders()
    await replaceTaxProvider()
    await replaceShippingOptions()
    await endSubscriptions()
    await captureHoldsExcept(old.forgotten.order)
    // The store has to go on refunding by card for as long as the plugin stays.
    await ok(store.refund(old.packed.payment, 1))
    await store.sql(documentedSql())
    await store.deploy({ env: { TEST_WITHOUT_PLUGIN: "1" } })
    await money.calls()
  }, 600_000)

  test.each(STORY_NAMES)("the replies and rows are the same as with it: %s", async (name) => {
    expect(withPlugin.get(name)).toEqual(await record(name))
  })

  test("its routes are gone, and the gateway bills nobody", async () => {
    expect((await store.admin.get("/admin/first-data/settings")).status).toBe(404)
    expect((await billOf(old.subscription)).state).not.toBe("active")
  })

  test("a cart from before has to choose its shipping and payment again, and completes", async () => {
    expect((await store.complete(old.cart)).status).toBe(400)
    const line = `/store/carts/${old.cart.id}/line-items/${old.cart.items[0].id}`
    const { cart } = await ok(store.shopper.post(line, { quantity: 2 }))
    expect(cart.shipping_methods).toEqual([])
    expect((await payByStripe(cart)).shipping_subtotal).toBe(8)
  })

  test("an old order is edited, and fulfilled with one of the new shipping options", async () => {
    const { order } = old.unshipped
    await ok(money.edit(order, 3))
    const [option] = await list(`/admin/shipping-options?q=${encodeURIComponent(FLAT)}`)
    const items = [{ id: order.items[0].id, quantity: 3 }]
    await post(`orders/${order.id}/fulfillments`, { items, shipping_option_id: option.id })
    expect((await store.order(order.id)).fulfillment_status).toBe("fulfilled")
  })

  test("an old order's refund and cancel are recorded, and reach no gateway", async () => {
    const { order, payment } = old.packed
    await ok(store.refund(payment, 5))
    expect(await money.inMedusa(order)).toBe(centsOf(order.total) - 600)
    const [fulfillment] = (await store.order(order.id)).fulfillments
    await post(`orders/${order.id}/fulfillments/${fulfillment.id}/cancel`)
    await ok(money.cancel(order))
    expect(await money.inMedusa(order)).toBe(0)
    expect(await money.calls()).toEqual([])
  })

  test("a hold that was left open is never shown as captured", async () => {
    expect((await store.capture(old.forgotten.payment)).status).toBe(500)
    expect(await money.inMedusa(old.forgotten.order)).toBe(0)
  })

  test("a new cart completes, also with the plugin's tables dropped", async () => {
    const tables = await store.sql(
      "select tablename from pg_tables where tablename ~ '^first_data_'",
    )
    await store.sql(`drop table ${tables.map(({ tablename }) => tablename).join()}`)
    const order = await payByStripe(await store.newCart({ shipping: null, provider: null }))
    // $12.99 and $8.00, both with 8.25 % tax.
    expect(centsOf(order.total)).toBe(2272)
    expect(await money.inMedusa(order)).toBe(2272)
  })
})

// Our tax and shipping beside other providers. Medusa's system provider plays the other payment.
import path from "node:path"
import { ADDRESS, eventually, ok, type Json } from "../support"
import { GRACE, useMoneyStore } from "../support/money"
import { useOwnCode } from "../support/own-code"
import { countCalls, moveTo, optionNamed, PLACES, startAfresh } from "./support"

const OTHER = "pp_system_default"
const own = useOwnCode()
const { store, money } = useMoneyStore({
  env: own.env,
  preload: path.join(__dirname, "other-providers.js"),
  copyCarts: false,
})
beforeEach(() => startAfresh(store))

const get = (path: string) => ok(store.admin.get(`/admin/${path}`))
const post = (path: string, body?: object) => ok(store.admin.post(`/admin/${path}`, body))
const taxShipping = () => store.configure({ shipping_taxed_states: ["TX"] })
const bill = (cart: Json, address: object) =>
  store.shopper.post(`/store/carts/${cart.id}`, { billing_address: { ...ADDRESS, ...address } })
const sessionsOf = async (cart: Json) =>
  (await store.cart(cart.id)).payment_collection.payment_sessions.map(({ id }: Json) => id)

async function askForSession(cart: Json, side: "store" | "admin", body: object = {}) {
  const made = await ok(store.shopper.post("/store/payment-collections", { cart_id: cart.id }))
  const client = side === "store" ? store.shopper : store.admin
  const path = `/${side}/payment-collections/${made.payment_collection.id}/payment-sessions`
  return client.post(path, { provider_id: OTHER, ...body })
}

async function entryOf(order: Json): Promise<Json> {
  await eventually(async () => expect(await money.kinds(order)).toEqual(["tax_differs"]))
  return (await money.entries(order))[0]
}

describe.each(["store", "admin"] as const)("before another provider's session (%s)", (side) => {
  it("the tax is corrected, and the session is for the new total", async () => {
    const cart = await store.newCart({ provider: null })
    await taxShipping()
    const { payment_collection } = await ok(askForSession(cart, side))
    expect([cart.total, payment_collection.amount]).toEqual([20.561675, 21.097925])
    expect(payment_collection.payment_sessions).toMatchObject([{ amount: 21.097925 }])
    const { order } = await ok(store.complete(cart))
    expect(order.total).toBe(21.097925)
    await own.run(
      ({ container, source }, id) => source("payments/sync").listTaxDifference(container, id),
      order.id,
    )
    expect(await money.kinds(order)).toEqual([])
  })

  it("a download without a ZIP code is refused", async () => {
    const cart = await store.newCart({ items: { guide: 1 }, address: null, provider: null })
    const { status, body } = await askForSession(cart, side)
    expect([status, body.code]).toEqual([400, "invalid_tax_address"])
    expect(await sessionsOf(cart)).toEqual([])
    await ok(bill(cart, {}))
    expect((await ok(askForSession(cart, side))).payment_collection.amount).toBe(10.825)
  })
})

describe("a request for another provider's session", () => {
  it("is refused once for a new total, if it would charge at once", async () => {
    const cart = await store.newCart({ provider: null })
    await taxShipping()
    const ask = () => askForSession(cart, "store", { data: { confirm: true } })
    expect((await ask()).body.code).toBe("total_changed")
    expect((await ok(ask())).payment_collection.amount).toBe(21.097925)
  })

  it("costs the cart nothing where Medusa refuses it", async () => {
    const cart = await store.newCart({ provider: OTHER })
    const sessions = await sessionsOf(cart)
    await taxShipping()
    expect((await askForSession(cart, "store", { provider_id: "pp_none" })).status).toBe(400)
    expect(await sessionsOf(cart)).toEqual(sessions)
  })

  it("corrects a draft order too", async () => {
    const items = [{ variant_id: await store.variantId("guide"), quantity: 1 }]
    const region_id = (await get("regions")).regions[0].id
    const draft = { email: "caller@example.com", region_id, items, billing_address: ADDRESS }
    const { id: order_id, total } = (await post("draft-orders", draft)).draft_order
    const { id } = (await post("payment-collections", { order_id, amount: total }))
      .payment_collection
    await store.configure({ tax_source: "rule_files", fulltax: "TX 10" })
    const made = await post(`payment-collections/${id}/payment-sessions`, { provider_id: OTHER })
    expect([total, made.payment_collection.amount]).toEqual([10.825, 11])
  })

  it("is parsed by Medusa", async () => {
    const cart = await store.newCart({ provider: null })
    const data = { note: "x".repeat(200_000) }
    expect((await askForSession(cart, "store", { data })).status).toBe(413)
  })
})

describe("after another provider's session", () => {
  it("the session stays, the order is placed, and a tax that differs is listed", async () => {
    const cart = await store.newCart({ provider: OTHER })
    const sessions = await sessionsOf(cart)
    await taxShipping()
    await ok(store.shopper.post(`/store/carts/${cart.id}`, { email: "other@example.com" }))
    await own.run(
      ({ container, source }, id) => source("workflows").checkCartTax(container, id),
      cart.id,
    )
    expect(await sessionsOf(cart)).toEqual(sessions)

    const { order } = await ok(store.complete(cart))
    expect(order.total).toBe(cart.total)
    const entry = await entryOf(order)
    expect(entry).toMatchObject({ amount: "0.54", actions: ["dismiss"] })
    expect(entry.message).toMatch(/placed with \$1\.07 of sales tax.* make that \$1\.61\./)

    await money.sweep(2 * GRACE)
    expect(await money.kinds(order)).toEqual(["tax_differs"])
    await ok(money.answer(entry, "dismiss"))
    expect(await money.kinds(order)).toEqual([])
  })

  it.each([
    [PLACES.miami, /placed with \$0\.83 of sales tax.* make that \$0\.70\./],
    [{ postal_code: "" }, /placed with \$0\.83 of sales tax.* address is incomplete/],
    [{ postal_code: "10001" }, /placed with \$0\.83 of sales tax.* address is not valid/],
  ])("a webhook's order is listed after a move to %j", async (address, message) => {
    const cart = await store.newCart({ items: { guide: 1 }, provider: OTHER })
    const sessions = await sessionsOf(cart)
    await ok(bill(cart, address))
    expect(await sessionsOf(cart)).toEqual(sessions)
    await own.workflow("completeCartWorkflow", { id: cart.id })
    expect((await entryOf((await money.ordersOf(cart))[0])).message).toMatch(message)
  })

  it("an outage refuses no completion, and keeps no subscriber waiting", async () => {
    const cart = await store.newCart({ items: { guide: 1 }, provider: OTHER })
    const billing_address = { ...ADDRESS, ...PLACES.provo }
    await own.workflow("updateCartWorkflow", { id: cart.id, billing_address })
    await store.simulator.fault("http-500", "CALCTAX")
    await store.simulator.fault("http-500", "CALCTAX")
    const { order } = await ok(store.complete(cart))
    expect((await entryOf(order)).message).toMatch(/No rate could be had/)

    await startAfresh(store)
    await store.simulator.fault("stall", "CALCTAX")
    const isWaiting = await own.run(async ({ container, source }, id) => {
      const started = performance.now()
      await source("subscribers/order-tax").default({ event: { data: { id } }, container })
      // A quote is given up on after 3 s.
      return performance.now() - started >= 2_900
    }, order.id)
    expect(isWaiting).toBe(false)
  })
})

describe("another carrier", () => {
  const given = (name: string) =>
    own.run(async (_, name) => globalThis.givenToNeighbors[name], name)

  beforeAll(async () => {
    const { service_zone_id, shipping_profile_id } = await optionNamed(store, "Ground")
    await post("shipping-options", {
      name: "Live",
      service_zone_id,
      shipping_profile_id,
      provider_id: "manual_manual",
      price_type: "calculated",
      prices: [],
      data: { service: "express" },
      type: { label: "Live", description: "Live rates", code: "live" },
    })
  })

  it("is given for a plan all that Medusa gives it for a cart", async () => {
    const cart = await store.newCart({ items: { "coffee-club": 2 }, shipping: "Live" })
    const forCart = await given("carrier")
    await own.run(async () => delete globalThis.givenToNeighbors.carrier)
    const { plans } = await money.checkout({ cart_id: cart.id })
    const forPlan = await given("carrier")
    // $36 with 8.25 % tax, and $3 a piece.
    expect(plans.terms).toMatchObject([{ amount: "44.97" }])

    const { items, from_location, account, sales_channel_id, item_total } = forCart.context
    expect(account).toBe(`account of ${cart.id}`)
    expect(Object.keys(forPlan.context)).toEqual(
      expect.arrayContaining(["id", "locale", "currency_code", "region_id", "total"]),
    )
    const { id, quantity, unit_price, subtotal, total, variant, product } = items[0]
    expect(forPlan).toMatchObject({
      optionData: { service: "express" },
      context: {
        from_location,
        account,
        sales_channel_id,
        item_total,
        shipping_address: ADDRESS,
        items: [{ id, quantity, unit_price, subtotal, total, variant, product }],
      },
    })
  })

  it("keeps its own `carrier` from our gateway", async () => {
    const cart = await store.newCart({ shipping: null, provider: null })
    const method = { option_id: (await optionNamed(store, "Live")).id, data: { carrier: 1 } }
    await ok(store.shopper.post(`/store/carts/${cart.id}/shipping-methods`, method))
    const calls = await countCalls(store)
    await ok(moveTo(store, cart, PLACES.miami))
    expect(await calls()).toEqual({ tax: 1, shipping: 0 })
  })

  it("and another tax provider is given a cart's context for a plan", async () => {
    const [region] = (await get("tax-regions")).tax_regions
    const useTax = (id: string) =>
      store.sql("update tax_region set provider_id = $1 where id = $2", [id, region.id])
    await useTax("tp_system")
    try {
      const customer = await store.newCustomer()
      const { id } = (await post("customer-groups", { name: "Resellers" })).customer_group
      await post(`customer-groups/${id}/customers`, { add: [customer.id] })
      const cart = await store.newCart({ items: { "coffee-club": 1 }, shipping: "Live", customer })
      await ok(customer.shopper.post(`/store/carts/${cart.id}/taxes`))
      const forCart = await given("tax")
      await own.run(async ({ container, source }, id) => {
        delete globalThis.givenToNeighbors.tax
        const { readPlanCart, contentsOf, taxContents } = source(
          "payments/subscriptions/plan-contents",
        )
        const cart = await readPlanCart(container.cradle, id)
        await taxContents(container, cart, await contentsOf(container, cart, cart.items))
      }, cart.id)
      expect(forCart.context).toMatchObject({
        customer: { customer_groups: [id] },
        additional_context: { cart_id: cart.id, lines: 1 },
      })
      const withoutIds = (value: Json) =>
        JSON.stringify(value).replace(/"(cali|casm|item|shipping)_[0-9A-Z]+"/g, '""')
      expect(JSON.parse(withoutIds(await given("tax")))).toEqual(JSON.parse(withoutIds(forCart)))
    } finally {
      await useTax(region.provider_id)
    }
  })
})

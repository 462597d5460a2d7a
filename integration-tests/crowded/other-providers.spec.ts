import { randomBytes } from "node:crypto"
import fs from "node:fs"
import { eventually, ok, type Json } from "../support"
import { centsOf } from "../support/money"
import { billOf, CARRIER, describeCrowded, money, store, STRIPE, subscribe } from "./support"

/** $49.50 with 8.25 % tax and $6.50 shipping, and the same with the shipping taxed. */
const KETTLE = { items: { kettle: 1 }, provider: STRIPE }
const [BEFORE, AFTER] = [6008, 6062]

const taxShipping = () => store.configure({ shipping_taxed_states: ["TX"] })

function stripeWithOurTax(): void {
  afterEach(() => store.configure({ shipping_taxed_states: [] }))

  test.each([
    ["the shopper", async (cart: Json) => (await ok(store.complete(cart))).order],
    [
      "Stripe's webhook",
      async (cart: Json) => {
        await ok(store.stripe.sendWebhook(store.anonymous, store.stripe.intentOf(cart)))
        return store.orderByWebhook(cart)
      },
    ],
  ])("%s places a paid order whose tax has changed, and it is listed", async (_by, complete) => {
    const cart = await store.newCart(KETTLE)
    const intents = store.stripe.intentCount
    await taxShipping()
    const intent = store.stripe.confirm(cart)
    const order = await complete(cart)

    expect(intent).toMatchObject({ amount_received: BEFORE, amount_refunded: 0 })
    expect(store.stripe.intentCount).toBe(intents)
    expect(centsOf((await store.order(order.id)).total)).toBe(BEFORE)
    expect(await money.inMedusa(order)).toBe(BEFORE)
    await store.drainEvents()
    // The worker's own scheduled check may be the one that gets to the order.
    await money.sweep()
    await eventually(async () => expect(await money.kinds(order)).toEqual(["tax_differs"]))
  })

  test("a tax that changes before Stripe's session is in that session", async () => {
    const { id } = await store.newCart({ ...KETTLE, provider: null })
    await taxShipping()
    await store.newSession({ id }, STRIPE)
    const cart = await store.cart(id)
    expect(store.stripe.confirm(cart).amount).toBe(AFTER)
    const { order } = await ok(store.complete(cart))
    expect(centsOf(order.total)).toBe(AFTER)
    await store.drainEvents()
    await money.sweep()
    expect(await money.kinds(order)).toEqual([])
  })

  test("a download with no ZIP code is refused before Stripe hears of it", async () => {
    const download = { items: { guide: 1 }, address: { postal_code: "" }, provider: null }
    const cart = await store.newCart(download)
    const intents = store.stripe.intentCount
    await expect(store.newSession(cart, STRIPE)).rejects.toThrow(/400.*invalid_tax_address/)
    expect(store.stripe.intentCount).toBe(intents)
  })
}

function otherNeighbours(): void {
  test("a plan's later payments include the carrier's live rate for its items alone", async () => {
    const items = { "coffee-club": 1, grinder: 1 }
    const { order, subscription } = await subscribe({ items, shipping: CARRIER })
    expect(order.shipping_total).toBe(13)
    // $18.00 with 8.25 % tax, and $7.00 for less than a kilogram.
    expect(subscription.amount).toBe("26.49")
    expect((await billOf(subscription)).state).toBe("active")
  })

  test("the store's mails go out while a capture on fulfillment waits for the gateway", async () => {
    await store.configure({ capture_on_fulfillment: true })
    const { order } = await store.placeOrder()
    await money.calls()
    await store.simulator.fault("stall", "POSTAUTH")
    const items = [{ id: order.items[0].id, quantity: 1 }]
    await ok(store.shopper.post("/store/own-fulfillment", { order_id: order.id, items }))
    await store.drainEvents()

    const checking = money.sweep()
    await money.untilReceived("POSTAUTH")
    await store.drainEvents()
    expect(await money.story(order)).toEqual(["preauth approved", "postauth in_flight"])
    await store.simulator.release()
    await checking
    await eventually(async () => (await money.inMedusa(order)) === centsOf(order.total))
    await store.configure({ capture_on_fulfillment: false })
  })

  test("a hold is captured after the key is rotated and Redis has lost all it held", async () => {
    const { storeNumber: store_number, pemFile } = store.simulator
    const certificate = fs.readFileSync(pemFile, "utf8")
    await store.configure({ accounts: { simulator: { store_number, certificate } } })
    const sealed = () => store.sql("select sealed_pem from first_data_account")
    const sealedBefore = await sealed()
    const { order, payment } = await store.placeOrder()

    // With no certificate in the options, only the saved one can pay.
    const rotated = { pem: undefined, encryptionKey: randomBytes(32).toString("hex") }
    await store.deploy({ options: { ...rotated, previousEncryptionKeys: [store.encryptionKey] } })
    await eventually(async () => expect(await sealed()).not.toEqual(sealedBefore))
    await store.restartRedis()
    await store.drainEvents()

    await ok(store.capture(payment))
    expect(await money.atGateway(order)).toEqual({ held: 0, taken: centsOf(order.total) })
    const next = await store.placeOrder()
    await eventually(() => store.hasMailed("order.placed", next.order))
    await money.sweep()
    expect([...(await money.entries(order)), ...(await money.entries(next.order))]).toEqual([])
  })
}

describeCrowded("a store with other providers", () => {
  describe("Stripe with our tax", stripeWithOurTax)
  describe("a carrier, a worker and Redis", otherNeighbours)
})

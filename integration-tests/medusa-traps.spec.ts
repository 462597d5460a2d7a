import fs from "node:fs"
import { CARD, ok } from "./support"
import { centsOf, GRACE, useMoneyStore } from "./support/money"
import { useOwnCode } from "./support/own-code"

const own = useOwnCode()
const { store, money } = useMoneyStore({ env: own.env })

const live = async (order) => (await money.payments(order)).filter((each) => !each.canceled_at)

describe("when completion fails after the gateway approved", () => {
  async function failOnce(cart) {
    money.failCompletions(true)
    expect((await store.pay(cart)).status).toBe(500)
    money.failCompletions(false)
    expect(await money.ordersOf(cart)).toEqual([])
  }

  test("a Sale, which Medusa both cancels and refunds, is paid back once", async () => {
    await store.configure({ capture: "automatic" })
    const cart = await store.newCart()
    await failOnce(cart)
    await money.sweep(GRACE)
    expect(await money.calls()).toEqual(["SALE", "VOID"])
    expect(await money.atGateway(cart)).toEqual({ held: 0, taken: 0 })
    expect(await money.entries(cart)).toEqual([])
  })

  test.each([
    ["manual", "PREAUTH"],
    ["automatic", "SALE"],
  ])(
    "as another tab replaced the session, with %s capture, it is voided at once",
    async (capture, opening) => {
      await store.configure({ capture })
      const cart = await store.newCart()
      await store.simulator.fault("stall", opening)
      const paying = store.pay(cart)
      await money.untilReceived(opening)
      await store.newSession(cart)
      await store.simulator.release()
      const message = expect.stringContaining("you will not be charged")
      expect((await paying).body).toMatchObject({ code: "session_replaced", message })
      expect(await money.calls()).toEqual([opening, "VOID"])
      expect([await money.ordersOf(cart), await money.entries(cart)]).toEqual([[], []])
      expect((await ok(store.pay(cart))).type).toBe("order")
    },
  )

  test("a Sale whose Void does not arrive is paid back once, by Medusa's refund", async () => {
    await store.configure({ capture: "automatic" })
    const cart = await store.newCart()
    await store.simulator.fault("decline", "VOID")
    await failOnce(cart)
    await money.sweep(GRACE)
    expect(await money.calls()).toEqual(["SALE", "VOID!", "CREDIT"])
    expect(await money.atGateway(cart)).toEqual({ held: 0, taken: 0 })
    expect(await money.entries(cart)).toEqual([])
  })

  test.each([
    ["automatic", true, "captured"],
    ["manual", true, "authorized"],
    ["manual", false, "authorized"],
  ])(
    "with %s capture (void works: %s), a retry needs the card again",
    async (capture, voidPreauth, status) => {
      await store.configure({ capture })
      await store.simulator.behave({ voidPreauth })
      const cart = await store.newCart()
      await failOnce(cart)
      await money.calls()

      expect((await store.complete(cart)).body.code).toBe("tender_missing")
      expect(await money.ordersOf(cart)).toEqual([])

      const { order } = await ok(store.pay(cart))
      expect(await money.calls()).toEqual([capture === "manual" ? "PREAUTH" : "SALE"])
      expect((await store.order(order.id)).payment_status).toBe(status)
      expect(await money.payments(order)).toMatchObject([{ canceled_at: null }])
      await money.sweep(GRACE)
      expect(await money.entries(cart)).toEqual([])
    },
  )

  test("a request that waited in line for the cart places no order on the dead payment", async () => {
    const cart = await store.newCart()
    money.failCompletions(true)
    await store.simulator.behave({ latencyMs: 400 })
    const first = store.pay(cart)
    const second = store.pay(cart)
    await Promise.race([first, second])
    money.failCompletions(false)
    await store.shopper.get("/health")
    await Promise.all([first, second])
    // Whichever way the race went, an order stands on a hold that is alive.
    const orders = await money.ordersOf(cart)
    expect((await money.atGateway(cart)).held).toBe(orders.length * centsOf(cart.total))
  })
})

describe("an order edit", () => {
  test("leaves captured money captured", async () => {
    const { order, payment } = await store.placeOrder({ items: { mug: 2 } })
    await ok(store.capture(payment, 10))
    await ok(money.edit(order, 3))
    expect(await money.calls()).toEqual(["PREAUTH", "POSTAUTH"])
    expect(await live(order)).toMatchObject([{ id: payment.id }])
    await ok(store.refund(payment, 10))
    expect(await money.atGateway(order)).toEqual({ held: 0, taken: 0 })
  })

  test("that lowers the total keeps the hold, for the merchant to capture as usual", async () => {
    const { order } = await store.placeOrder({ items: { mug: 3 } })
    await ok(money.edit(order, 2))
    await ok(money.edit(order, 1))
    const edited = await store.order(order.id)
    const [payment, ...others] = await live(order)
    expect(others).toEqual([])
    expect(edited.payment_status).toBe("authorized")
    expect(centsOf(payment.amount)).toBe(centsOf(edited.total))

    await ok(store.capture(payment, payment.amount))
    expect(await money.calls()).toEqual(["PREAUTH", "POSTAUTH"])
    expect(await money.atGateway(order)).toEqual({ held: 0, taken: centsOf(edited.total) })
    expect((await store.order(order.id)).payment_status).toBe("captured")
    await money.sweep(GRACE)
    expect(await money.entries(order)).toEqual([])
  })

  test("that raises the total keeps the hold, and the shopper can pay what is beyond it", async () => {
    const { cart, order } = await store.placeOrder()
    await ok(money.edit(order, 2))
    const { total } = await store.order(order.id)
    const [carried] = await live(order)
    expect(centsOf(carried.amount)).toBe(centsOf(cart.total))

    const { payment_collection_id } = carried
    const beyond = centsOf(total) - centsOf(cart.total)
    expect(centsOf((await money.checkout({ payment_collection_id })).amount)).toBe(beyond)
    const pay = () =>
      store.shopper.post(`/store/first-data/payment-collections/${payment_collection_id}/pay`, {
        first_data: { card: CARD },
      })
    const replies = await Promise.all([pay(), pay()])
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 400])
    expect((await money.checkout({ payment_collection_id })).status).toBe("paid")

    for (const payment of await live(order)) await ok(store.capture(payment, payment.amount))
    expect(await money.calls()).toEqual(["PREAUTH", "PREAUTH", "POSTAUTH", "POSTAUTH"])
    expect(await money.atGateway(order)).toEqual({ held: 0, taken: centsOf(total) })
    expect((await store.order(order.id)).payment_status).toBe("captured")
    expect(await money.announcements(order)).toBe(1)
  })

  test("does not keep the hold from being voided when the order is canceled", async () => {
    const { order } = await store.placeOrder({ items: { mug: 2 } })
    await ok(money.edit(order, 1))
    await ok(money.cancel(order))
    expect(await money.calls()).toEqual(["PREAUTH", "VOID"])
    expect(await money.atGateway(order)).toEqual({ held: 0, taken: 0 })
  })

  test.each(["claims", "exchanges"])(
    "made as one of Medusa's %s keeps the hold too",
    async (kind) => {
      const { cart, order } = await store.placeOrder()
      const post = (path, body?) => ok(store.admin.post(`/admin/${path}`, body))
      const items = [{ id: order.items[0].id, quantity: 1 }]
      await post(`orders/${order.id}/fulfillments`, { items })
      const made = await post(kind, {
        order_id: order.id,
        ...(kind === "claims" && { type: "replace" }),
      })
      const { id } = made.claim ?? made.exchange
      await post(`${kind}/${id}/inbound/items`, { items })
      await post(`${kind}/${id}/outbound/items`, {
        items: [{ variant_id: await store.variantId("kettle"), quantity: 1 }],
      })
      await post(`${kind}/${id}/request`)

      const [payment, ...others] = await live(order)
      expect(others).toEqual([])
      expect(payment.payment_collection_id).not.toBe(cart.payment_collection.id)
      await ok(store.capture(payment, payment.amount))
      expect(await money.calls()).toEqual(["PREAUTH", "POSTAUTH"])
    },
  )
})

describe("fractions of a cent", () => {
  const placeCaptured = async () => {
    const placed = await store.placeOrder({ items: { beans: 3 }, promo: "SAVE10" })
    await ok(store.capture(placed.payment, placed.payment.amount))
    return placed
  }

  test("never make the gateway refund more than it captured", async () => {
    const { order, payment } = await store.placeOrder()
    await ok(store.capture(payment, 10))
    await ok(store.refund(payment, 10.01))
    expect(await money.calls()).toEqual(["PREAUTH", "POSTAUTH", "CREDIT"])
    expect(await money.atGateway(order)).toEqual({ held: 0, taken: 0 })
  })

  test("do not let a cent be refunded before anything is captured", async () => {
    const { payment } = await store.placeOrder()
    expect((await store.refund(payment, 0.01)).body.code).toBe("not_captured")
  })

  test("do not add up over refunds, so the last one succeeds", async () => {
    const { order, payment } = await placeCaptured()
    for (const amount of [1.005, 1.005, 1.005]) await ok(store.refund(payment, amount))
    await ok(money.cancel(order))
    expect((await money.calls()).filter((call) => call.endsWith("!"))).toEqual([])
    expect(await money.atGateway(order)).toEqual({ held: 0, taken: 0 })
    await money.sweep(GRACE)
    expect(await money.entries(order)).toEqual([])
  })
})

describe("a change of account", () => {
  test("leaves an old payment with its own store and test mode", async () => {
    const { order, payment } = await store.placeOrder()
    const certificate = fs.readFileSync(store.simulator.pemFile, "utf8")
    await store.configure({
      mode: "good",
      accounts: { simulator: { store_number: "555", certificate } },
    })
    await ok(store.capture(payment, 10))
    await ok(store.refund(payment, 4))
    expect(await money.lastRequest("CREDIT")).toMatchObject({
      merchantinfo: { configfile: store.simulator.storeNumber },
      orderoptions: { result: "LIVE" },
    })
    expect(await money.atGateway(order)).toEqual({ held: 0, taken: 600 })
  })

  test("does not turn a test payment into a real one", async () => {
    await store.configure({ mode: "good" })
    const { payment } = await store.placeOrder()
    await store.configure({ mode: "live" })
    await ok(store.capture(payment, 10))
    expect((await money.lastRequest("POSTAUTH")).orderoptions.result).toBe("GOOD")
  })

  test("of environment leaves an old payment where it was", async () => {
    const { order, payment } = await store.placeOrder()
    // Production has no account here, so nothing can be sent to it.
    await store.configure({ environment: "production" })
    await ok(store.capture(payment, 10))
    expect((await money.atGateway(order)).taken).toBe(1000)
  })
})

describe("a store's own route, with a cart whose tax is out of date", () => {
  async function staleCart() {
    const cart = await store.newCart()
    await store.sql("delete from cart_line_item_tax_line where item_id = $1", [cart.items[0].id])
    return cart
  }

  test("is stopped by checkCartTax once, and then finds the tax right", async () => {
    const cart = await staleCart()
    const check = () =>
      own.run(
        ({ container, source }, id) => source("workflows").checkCartTax(container, id),
        cart.id,
      )
    await expect(check()).rejects.toThrow(/total has changed with the sales tax/)
    await check()
    expect((await store.cart(cart.id)).total).toBe(cart.total)
  })

  test("is stopped by the card provider before any call", async () => {
    const cart = await staleCart()
    const completing = own.run(async ({ container, flows, source }, id) => {
      const { servicesOf, withPaymentRequest } = source("payments/medusa")
      const card = source("gateway").parseCard({
        number: "4111111111111111",
        expMonth: 3,
        expYear: 2040,
        code: "123",
      })
      const request = {
        payableId: id,
        tender: { method: "card", card },
        payer: { type: "shopper" },
        origin: "eci",
      }
      await withPaymentRequest(servicesOf(container), request, () =>
        flows.completeCartWorkflow(container).run({ input: { id } }),
      )
    }, cart.id)
    await expect(completing).rejects.toThrow(/total has changed with the sales tax/)
    expect(await money.calls()).toEqual([])
    expect(await money.ordersOf(cart)).toEqual([])
    expect((await store.cart(cart.id)).total).toBe(cart.total)
  })
})

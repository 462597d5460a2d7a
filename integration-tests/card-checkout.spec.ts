import { CARD, eventually, gatewayUse, ok } from "./support"
import { centsOf, CHECK, DECLINED_CARD, useMoneyStore } from "./support/money"

const { store, money } = useMoneyStore()

describe("a card payment", () => {
  test("is authorized, partly captured and refunded in parts", async () => {
    const { cart, order, payment } = await store.placeOrder({ items: { beans: 3 } })
    expect(await money.atGateway(order)).toEqual({ held: centsOf(cart.total), taken: 0 })
    expect(payment.data).toEqual({
      session_id: payment.payment_session_id,
      brand: "visa",
      last4: "1111",
      exp_month: CARD.exp_month,
      exp_year: CARD.exp_year,
    })

    await ok(store.capture(payment, 50))
    await ok(store.refund(payment, 10))
    await ok(store.refund(payment, 10))

    expect(await money.calls()).toEqual(["PREAUTH", "POSTAUTH", "CREDIT", "CREDIT"])
    expect(await money.atGateway(order)).toEqual({ held: 0, taken: 3000 })
    expect(await money.inMedusa(order)).toBe(3000)
    const rows = await store.ledger({ order_id: order.id })
    expect(rows.map((row) => row.amount)).toEqual([
      (centsOf(cart.total) / 100).toFixed(2),
      "50.00",
      "10.00",
      "10.00",
    ])
    expect(rows[1].created_by).toMatch(/^user_/)
  })

  test("refuses a second capture, with the reason", async () => {
    const { order, payment } = await store.placeOrder()
    await ok(store.capture(payment, 5))
    const second = await store.capture(payment, 5)
    expect(second.status).toBe(400)
    expect(second.body.message).toMatch(/already been captured, for \$5.00/)
    expect(await money.calls()).toEqual(["PREAUTH", "POSTAUTH"])
    expect(await money.inMedusa(order)).toBe(500)
  })

  test("is a Sale when capture is automatic", async () => {
    await store.configure({ capture: "automatic" })
    const { cart, order } = await store.placeOrder()
    expect(order.payment_status).toBe("captured")
    expect(await money.calls()).toEqual(["SALE"])
    expect(await money.inMedusa(order)).toBe(centsOf(cart.total))
  })

  test("is captured once all that ships is fulfilled, if the merchant chose that", async () => {
    await store.configure({ capture_on_fulfillment: true })
    const { cart, order } = await store.placeOrder({ items: { mug: 2 } })
    const fulfillOne = () =>
      ok(
        store.admin.post(`/admin/orders/${order.id}/fulfillments`, {
          items: [{ id: order.items[0].id, quantity: 1 }],
        }),
      )
    await fulfillOne()
    await money.sweep()
    expect(await money.calls()).toEqual(["PREAUTH"])
    await fulfillOne()
    await eventually(async () => (await store.order(order.id)).payment_status === "captured")
    expect(await money.atGateway(order)).toEqual({ held: 0, taken: centsOf(cart.total) })
  })

  test("is voided when its order is canceled", async () => {
    const { order } = await store.placeOrder()
    await ok(money.cancel(order))
    expect(await money.calls()).toEqual(["PREAUTH", "VOID"])
    expect(await money.atGateway(order)).toEqual({ held: 0, taken: 0 })
  })

  test("is left to expire where the gateway will not void a hold", async () => {
    await store.simulator.behave({ voidPreauth: false })
    const { order } = await store.placeOrder()
    await ok(money.cancel(order))
    await money.sweep()
    const [payment] = await money.payments(order)
    expect(payment.canceled_at).not.toBeNull()
    expect((await store.ledger({ order_id: order.id })).at(-1).message).toMatch(/expire by itself/)
    expect(await money.entries(order)).toEqual([])
    expect(await money.calls()).toEqual(["PREAUTH", "VOID!"])
  })
})

describe("the request", () => {
  test("carries both addresses, the shopper's address, the breakdown and the items", async () => {
    const billing = {
      first_name: "Zoë",
      company: "A & B <Co>",
      address_1: "9 Elm St",
      postal_code: "78702-1234",
    }
    const cart = await store.newCart({ items: { mug: 2, filters: 3 }, billing })
    await ok(store.pay(cart, {}, { from: "127.0.0.9" }))
    const request = await money.lastRequest("PREAUTH")
    expect(request.billing).toMatchObject({
      name: "Zoe Doe",
      company: "A & B <Co>",
      addrnum: "9",
      zip: "78702",
    })
    expect(request.billing.email).toBeUndefined()
    expect(request.shipping).toMatchObject({ address1: "123 Main St", state: "TX" })
    expect(request.transactiondetails).toMatchObject({ ip: "127.0.0.9", transactionorigin: "ECI" })
    expect(request.payment).toEqual({
      subtotal: "28.95",
      tax: "2.39",
      shipping: "6.50",
      chargetotal: "37.84",
    })
    expect(request.items.map((item) => `${item.quantity} x ${item.price}`).sort()).toEqual([
      "2 x 12.99",
      "3 x 0.99",
    ])
  })

  test("leaves out items that do not add up after a discount", async () => {
    const { cart } = await store.placeOrder({ items: { beans: 3 }, promo: "SAVE10" })
    const request = await money.lastRequest("PREAUTH")
    expect(cart.total).not.toBe(centsOf(cart.total) / 100)
    expect(centsOf(request.payment.chargetotal)).toBe(centsOf(cart.total))
    expect(request.items ?? []).toEqual([])
  })

  test("follows the settings for receipts and items", async () => {
    await store.configure({ email_receipts: true, send_items: false })
    await store.placeOrder()
    const request = await money.lastRequest("PREAUTH")
    expect(request.billing.email).toBe("shopper@example.com")
    expect(request.items ?? []).toEqual([])
  })
})

describe("a shopper", () => {
  test("who is declined is told so, and can pay again on the same cart", async () => {
    const cart = await store.newCart()
    const declined = await ok(store.pay(cart, { number: DECLINED_CARD }))
    expect(declined.type).toBe("cart")
    expect(declined.error.message).toMatch(/declined/i)
    expect(declined.error.message).not.toMatch(/SGS/)

    const { order } = await ok(store.pay(cart))
    const rows = await store.ledger({ order_id: order.id })
    expect(rows.map((row) => row.outcome)).toEqual(["declined", "approved"])
    expect(rows[0].gateway_order_id).not.toBe(rows[1].gateway_order_id)
  })

  test("who clicks again and again makes one authorization", async () => {
    const cart = await store.newCart()
    await store.simulator.behave({ latencyMs: 200 })
    const replies = await Promise.all([1, 2, 3, 4].map(() => store.pay(cart)))
    replies.push(await store.pay(cart))
    const [order] = await money.ordersOf(cart)
    expect(replies.map((reply) => reply.body.order?.id)).toEqual(replies.map(() => order.id))
    expect(await money.calls()).toEqual(["PREAUTH"])
  })

  test("is charged to their own card when many pay at once", async () => {
    const numbers = ["4111111111111111", "4242424242424242", "5555555555554444", "6011111111111117"]
    const carts = await Promise.all(numbers.map(() => store.newCart()))
    await Promise.all(carts.map((cart, at) => ok(store.pay(cart, { number: numbers[at] }))))
    for (const [at, cart] of carts.entries()) {
      expect(await store.ledger({ cart_id: cart.id })).toMatchObject([
        { last4: numbers[at].slice(-4) },
      ])
    }
  })

  test.each([
    [{ number: "4111111111111112" }, "first_data.card.number", /not valid/],
    [{ exp_year: 2020 }, "first_data.card.exp_year", /expired/],
    [{ exp_month: 13 }, "first_data.card.exp_month", /1 to 12/],
    [{ code: "12" }, "first_data.card.code", /digits/],
    [{ track: ";4111111111111111=3103101?" }, "first_data.card.track", /counter/],
  ])("who sends %j is told which field is wrong", async (card, field, message) => {
    const reply = await store.pay({ id: "cart_any" }, card)
    expect(reply.status).toBe(400)
    expect(reply.body.errors).toEqual([{ field, message: expect.stringMatching(message) }])
  })

  test("may type the card with spaces and a short year", async () => {
    const card = {
      number: " 4111 1111-1111 1111 ",
      exp_month: "03",
      exp_year: String(CARD.exp_year % 100),
    }
    expect((await store.placeOrder({ card })).payment.data.exp_year).toBe(CARD.exp_year)
  })

  test("who sends no card is asked for it, and the operator is told where it goes", async () => {
    const reply = await store.complete(await store.newCart())
    expect(reply.status).toBe(400)
    expect(reply.body.message).toMatch(/card details are missing/)
    const { notices } = await ok(store.admin.get("/admin/first-data/notices"))
    expect(notices.find(({ code }) => code === "tender_missing").message).toMatch(/first_data.card/)
    expect(await money.calls()).toEqual([])
  })

  test("is not charged a total other than the one they saw", async () => {
    const cart = await store.newCart()
    const reply = await store.complete(cart, { first_data: { card: CARD, expected_total: "1.00" } })
    expect(reply.body.code).toBe("total_changed")
    expect(await money.calls()).toEqual([])
  })

  test("cannot forge an approval in the session's data", async () => {
    const earlier = await store.placeOrder()
    const cart = await store.newCart()
    const data = { ...earlier.payment.data, approved: true, status: "authorized" }
    const sessions = `/store/payment-collections/${cart.payment_collection.id}/payment-sessions`
    await ok(store.shopper.post(sessions, { provider_id: "pp_first-data_card", data }))
    expect((await store.complete(cart)).body.code).toBe("tender_missing")
  })

  test("pays nothing for a total of zero", async () => {
    const application_method = {
      type: "percentage",
      target_type: "order",
      allocation: "across",
      value: 100,
      currency_code: "usd",
    }
    await ok(
      store.admin.post("/admin/promotions", {
        code: "FREE",
        type: "standard",
        status: "active",
        application_method,
      }),
    )
    const cart = await store.newCart({ items: { guide: 1 }, promo: "FREE" })
    expect((await ok(store.pay(cart))).type).toBe("order")
    expect(await money.calls()).toEqual([])
  })

  test("is told that only dollars are taken", async () => {
    const europe = {
      name: "Europe",
      currency_code: "eur",
      countries: ["de"],
      payment_providers: ["pp_first-data_card"],
    }
    const { region } = await ok(store.admin.post("/admin/regions", europe))
    const { cart } = await ok(store.shopper.post("/store/carts", { region_id: region.id }))
    await expect(store.newSession(cart)).rejects.toThrow(/US dollars only, not EUR/)
  })

  test("is told when the store is not set up, and the merchant is told why", async () => {
    const cart = await store.newCart()
    await store.configure({ environment: "staging" })
    const reply = await store.pay(cart)
    expect(reply.body).toMatchObject({
      code: "not_configured",
      message: expect.stringMatching(/not been charged/),
    })
    expect(store.log()).toMatch(/no store number for staging/)
    expect(await money.story(cart)).toEqual([])
  })
})

test("a payment's connection is opened ahead, and is used for its call or closed", async () => {
  const cart = await store.newCart()
  const useOf = (first_data) => gatewayUse(store, () => store.complete(cart, { first_data }))
  expect(await useOf({})).toEqual({ connections: 0, requests: 0 })
  expect(await useOf({ card: { ...CARD, number: "4111" } })).toEqual({
    connections: 0,
    requests: 0,
  })
  expect(await useOf({ card: CARD, expected_total: 1 })).toEqual({ connections: 1, requests: 0 })
  expect(await useOf({ card: CARD })).toEqual({ connections: 1, requests: 1 })
})

describe("a card at rest", () => {
  test("is in no table, log or reply, whatever was sent", async () => {
    const [number, declined] = ["4012888888881881", DECLINED_CARD]
    const card = { ...CARD, number }
    const cart = await store.newCart()
    const [{ id: sessionId }] = cart.payment_collection.payment_sessions
    const sessions = `payment-collections/${cart.payment_collection.id}/payment-sessions`

    for (const data of [
      { card },
      { first_data: { card } },
      { note: `use ${number}` },
      { n: Number(number) },
      { [number]: 1 },
    ]) {
      for (const provider_id of ["pp_first-data_card", "pp_first-data_check"]) {
        const replies = [
          await store.shopper.post(`/store/${sessions}`, { provider_id, data }),
          await store.admin.post(`/admin/${sessions}`, { provider_id, data }),
          await store.shopper.post(`/store/${sessions}/${sessionId}`, { client_data: data }),
        ]
        expect(replies.map(({ body }) => body.code)).toEqual(Array(3).fill("tender_in_session"))
      }
    }
    const malformed = [
      `{"first_data":{"card":{"number":"${number}",}}}`,
      `{"first_data":{"card":{"number":x${number}}}}`,
      { first_data: number },
      { first_data: { card: number } },
      { first_data: { card: [number] } },
      { first_data: { card: { ...card, number: [number] } } },
      { first_data: { card: { ...card, exp_month: number } } },
      { first_data: { card: { ...card, code: Number(number) } } },
      { first_data: { card, po_number: number } },
      { first_data: { card, expected_total: number } },
      { first_data: { card, check: CHECK } },
      { first_data: { check: { ...CHECK, routing: number }, consent_id: "a" } },
      { first_data: { card, padding: "x".repeat(200_000) } },
      { card },
    ]
    for (const body of malformed) expect((await store.complete(cart, body)).status).toBe(400)
    const encoded = `/store/${sessions}/${sessionId.replace("_", "%5F")}`
    const update = await store.shopper.post(encoded, { client_data: { card } })
    expect(update.body.code).toBe("tender_in_session")

    await ok(store.pay(cart, { number: declined }))
    await store.simulator.fault("garbage", "PREAUTH")
    await ok(store.pay(cart, card))
    await store.simulator.fault("error", "PREAUTH", { text: `SGS-002303: ${number} is not valid` })
    await ok(store.pay(cart, card))
    money.failCompletions(true)
    expect((await store.pay(cart, card)).status).toBe(500)
    money.failCompletions(false)
    const { order } = await ok(store.pay(cart, card))
    await store.shopper.get(`/store/orders/${order.id}?fields=*payment_collections.payments`)
    await ok(store.admin.get("/admin/workflows-executions?fields=%2Bcontext"))
    await store.ledger({ cart_id: cart.id })

    expect(await store.database.tablesContaining(cart.id)).toEqual(
      expect.arrayContaining(["workflow_execution", "first_data_transaction"]),
    )
    for (const secret of [number, declined, number.slice(0, 10), CHECK.account]) {
      expect(await store.database.tablesContaining(secret)).toEqual([])
      expect(store.log()).not.toContain(secret)
      expect(store.replies.filter((reply) => reply.includes(secret))).toEqual([])
    }
  })
})

test("the copied carts that these tests pay for are like one that Medusa filled", async () => {
  const options = { items: { mug: 2, beans: 1 }, promo: "SAVE10", email: "copies@example.com" }
  const cartPosts = () => store.log().split("POST /store/carts ").length
  const before = cartPosts()
  const [original, copy] = [await store.newCart(options), await store.newCart(options)]
  expect(cartPosts()).toBe(before + 1)

  const withoutIdsAndTimes = (cart) =>
    JSON.stringify({
      ...cart,
      items: cart.items.toSorted((a, b) => a.unit_price - b.unit_price),
    }).replace(/(?<=_)\w{26}\b|\d{4}-\d\d-\d\dT[\d:.]+Z/g, "")
  expect(withoutIdsAndTimes(copy)).toBe(withoutIdsAndTimes(original))
  expect(await store.database.tablesContaining(copy.id)).toEqual(
    await store.database.tablesContaining(original.id),
  )
})

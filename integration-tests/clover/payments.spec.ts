import { CARD, ok } from "../support"
import { CHECK, DAY, DECLINED_CARD, GRACE, MINUTE } from "../support/money"
import { useCloverStore } from "./support"

const { store, money, pay, place, sweep, expectAgreed } = useCloverStore()
const ADMIN = "/admin/first-data"
/** Two bags and their shipping. */
const TOTAL = 6493

const inDashboard = async (order, action, amount?) => {
  const [{ charge_id: oid }] = await store.ledger({ order_id: order.id })
  await ok(store.simulator.control.post("/clover/dashboard", { action, oid, amount }))
}

describe.each([
  ["as the simulator starts", {}],
  [
    "with the oldest replies",
    {
      cloverFields: "2021",
      cloverVoid: "reversed",
      cloverPartialCapture: "lowers-amount",
      cloverIdempotency: "none",
    },
  ],
  [
    "with the sandbox's leniency",
    {
      cloverFields: "2023",
      cloverVoid: "missing",
      cloverPartialCapture: "keeps-hold",
      cloverBadCapture: "approved",
      cloverIdempotency: "all",
    },
  ],
])("%s", (_name, behaviour) => {
  beforeEach(() => store.simulator.behave(behaviour))

  test("a hold is captured in part, once, and refunded twice", async () => {
    const { order, payment } = await place()
    expect(payment.data).toMatchObject({ brand: "visa", last4: "1111" })
    await ok(store.capture(payment, 50))
    expect((await store.capture(payment, 5)).body.code).toBe("already_captured")
    await ok(store.refund(payment, 4.25))
    await ok(store.refund(payment, 5.75))
    expect(await money.calls()).toEqual(["POSTAUTH", "CREDIT", "CREDIT"])
    await sweep(DAY)
    await expectAgreed(order, 4000)
  })

  test("canceling an order voids its hold", async () => {
    const { order } = await place()
    await ok(money.cancel(order))
    expect(await money.calls()).toEqual(["VOID"])
    await expectAgreed(order, 0)
    expect((await money.atGateway(order)).held).toBe(0)
  })

  test("lost replies to a charge, a capture and a refund answer themselves at once", async () => {
    for (const ordertype of ["PREAUTH", "POSTAUTH", "CREDIT"])
      await store.simulator.fault("drop-after", ordertype)
    const { order, payment } = await place({ captured: true })
    await ok(store.refund(payment, 5))
    expect(await money.story(order)).toEqual([
      "preauth approved",
      "postauth approved",
      "credit approved",
    ])
    await expectAgreed(order, TOTAL - 500)
  })
})

describe("a checkout", () => {
  test("offers the hosted fields, and keeps the token out of all but the ledger", async () => {
    const cart = await store.newCart()
    const { url, publicToken, privateToken, merchantId } = store.simulator.clover
    const hosted = { sdk_url: `${url}/sdk.js`, public_token: publicToken, merchant_id: merchantId }
    expect((await money.checkout({ cart_id: cart.id })).clover).toEqual(hosted)
    await store.configure({ capture: "automatic" })
    const token = await store.simulator.token()
    const { order } = await ok(store.complete(cart, { first_data: { token } }))
    expect(await store.ledger({ order_id: order.id })).toMatchObject([
      { gateway: "clover", operation: "sale", store_number: merchantId },
    ])
    const stored = await store.sql(
      "select context::text from workflow_execution union all select data::text from payment",
    )
    const elsewhere = JSON.stringify([store.replies, store.log(), stored])
    for (const secret of [token, privateToken]) expect(elsewhere).not.toContain(secret)

    const again = await store.complete(await store.newCart(), { first_data: { token } })
    expect(again.body.code).toBe("token_used")
    expect(await money.calls()).toEqual(["SALE"])
  })

  test("refuses a card's number unread, and a token once the store has switched back", async () => {
    const cart = await store.newCart()
    for (const card of [CARD, { number: "not a card" }]) {
      expect((await store.complete(cart, { first_data: { card } })).body.code).toBe(
        "card_gateway_changed",
      )
    }
    await store.configure({ card_gateway: "global_gateway" })
    expect((await pay(cart)).body.code).toBe("card_gateway_changed")
    expect(await money.calls()).toEqual([])
  })

  test("counts declines against the limit, and voids what the fraud rules or brands refuse", async () => {
    await store.configure({ failed_attempts_per_cart: 3, accepted_brands: ["visa"] })
    const cart = await store.newCart()
    const declined = (await pay(cart, { number: DECLINED_CARD })).body.error.message
    expect((await pay(cart, { cvv: "999" })).body.error.message).toBe(declined)
    expect((await pay(cart, { number: "5555555555554444" })).body.code).toBe("brand_not_accepted")
    expect((await pay(cart)).body.code).toBe("too_many_attempts")
    expect(await money.calls()).toEqual(["PREAUTH!", "PREAUTH", "VOID", "PREAUTH", "VOID"])
  })

  test("keeps a flagged sale and lists it, and does not hold the missing street against it", async () => {
    await store.configure({ capture: "automatic", on_zip_mismatch: "flag", on_unchecked: "reject" })
    expect(await money.kinds((await place()).order)).toEqual([])
    const { order } = await place({ card: { address_zip: "99999" } })
    const entries = await money.entries(order)
    expect(entries).toMatchObject([
      { kind: "flagged", actions: ["dismiss"], next_steps: ["cancel_order"] },
    ])
    expect((await money.answer(entries[0], "void")).body.code).toBe("wrong_action")
    await ok(money.cancel(order))
    await expectAgreed(order, 0)
  })

  test.each([
    ["a surcharge in the amount", { cloverSurcharge: "included" }, {}],
    ["a surcharge beside it", { cloverSurcharge: "added" }, {}],
    ["a partial approval", {}, { number: "4000000000000085" }],
  ])("never takes %s", async (_name, behaviour, card) => {
    await store.configure({ capture: "automatic" })
    await store.simulator.behave(behaviour)
    const cart = await store.newCart()
    expect((await pay(cart, card)).body.error.message).toMatch(/another amount/)
    expect(await money.atGateway(cart)).toEqual({ held: 0, taken: 0 })
    expect(await money.entries(cart)).toMatchObject([
      { message: expect.stringMatching(/^Clover was asked for/) },
    ])
  })
})

describe("a lost reply", () => {
  test("to a sale that is listed late blocks its cart, and then gets its order", async () => {
    await store.configure({ capture: "automatic" })
    await store.simulator.behave({ cloverListDelayMs: 5 * MINUTE })
    await store.simulator.fault("drop-after", "SALE")
    const cart = await store.newCart({ items: { beans: 2 } })
    expect((await pay(cart)).body.error.message).toMatch(/do not pay again/)
    await sweep(GRACE)
    expect((await pay(cart)).body.error.message).toMatch(/do not pay again/)
    await sweep(GRACE)
    const [order] = await money.ordersOf(cart)
    expect(await money.calls()).toEqual(["SALE"])
    await expectAgreed(order, TOTAL)
  })

  test("to a sale that never arrived counts as absent only after a wait and a whole listing", async () => {
    await store.configure({ capture: "automatic" })
    await store.simulator.fault("drop-before", "SALE")
    const cart = await store.newCart()
    await pay(cart)
    await sweep(GRACE)
    await store.simulator.fault("http-500", "LOOKUP")
    await sweep(15 * MINUTE)
    expect(await money.kinds(cart)).toEqual(["unknown_outcome"])
    await sweep(GRACE)
    expect([await money.story(cart), await money.entries(cart)]).toEqual([["sale failed"], []])
    expect((await ok(pay(cart))).type).toBe("order")
  })

  test("to a hold that is found after the shopper paid again ends in its void", async () => {
    await store.simulator.behave({ cloverListDelayMs: 2 * MINUTE })
    await store.simulator.fault("garbage", "PREAUTH")
    const cart = await store.newCart({ items: { beans: 2 } })
    expect((await pay(cart)).body.error.message).toMatch(/try again/)
    const { order } = await ok(pay(cart))
    await sweep(GRACE)
    expect(await money.calls()).toEqual(["PREAUTH", "PREAUTH", "VOID"])
    expect([await money.atGateway(order), await money.entries(order)]).toEqual([
      { held: TOTAL, taken: 0 },
      [],
    ])
  })

  test("to a capture that never arrived frees the hold for another, and is not sent again", async () => {
    const { order, payment } = await place()
    await store.simulator.fault("drop-before", "POSTAUTH")
    expect((await store.capture(payment)).status).toBe(400)
    expect((await store.capture(payment)).body.code).toBe("unknown_outcome")
    await sweep(GRACE)
    expect(await money.story(order)).toEqual(["preauth approved", "postauth failed"])
    await ok(store.capture(payment))
    await expectAgreed(order, TOTAL)
  })

  test("to a void that leaves no charge to read goes to a person", async () => {
    await store.simulator.behave({ cloverVoid: "missing" })
    const { order } = await place()
    await store.simulator.fault("drop-after", "VOID")
    await money.cancel(order)
    await sweep(DAY)
    const [entry] = await money.entries(order)
    expect(entry.kind).toBe("unknown_outcome")
    expect(entry.message).not.toMatch(/Virtual Terminal/)
    await ok(money.answer(entry, "went_through"))
    await expectAgreed(order, 0)
  })
})

describe("what was done in Clover's dashboard", () => {
  test("is recorded by the daily sync, once", async () => {
    const { order } = await place()
    await inDashboard(order, "capture", "60.00")
    await inDashboard(order, "refund", "10.00")
    await sweep(DAY)
    await sweep(DAY)
    expect(await money.story(order)).toEqual([
      "preauth approved",
      "postauth approved",
      "credit approved",
    ])
    expect(await money.calls()).toEqual([])
    await expectAgreed(order, 5000)
  })

  test("is recorded for 90 days after the capture, and later only once the order is synced", async () => {
    const { order } = await place({ captured: true })
    await sweep(88 * DAY)
    await inDashboard(order, "refund", "10.00")
    await sweep(DAY)
    await expectAgreed(order, TOTAL - 1000)

    await sweep(91 * DAY)
    await inDashboard(order, "refund", "5.00")
    await sweep(DAY)
    expect(await money.inMedusa(order)).toBe(TOTAL - 1000)
    await ok(store.admin.post(`/admin/orders/${order.id}`, { email: "returns@example.com" }))
    await expectAgreed(order, TOTAL - 1500)
  })

  test("is neither captured again nor refunded by a void", async () => {
    await store.simulator.behave({ cloverBadCapture: "approved" })
    const [first, second] = [await place(), await place()]
    for (const { order } of [first, second]) await inDashboard(order, "capture")
    await store.simulator.fault("http-500", "LOOKUP")
    expect((await store.capture(first.payment)).body.message).toMatch(/nothing was sent/)
    expect((await store.capture(first.payment)).body.code).toBe("already_captured")
    await money.cancel(second.order)
    expect(await money.calls()).toEqual([])
    await sweep()
    await expectAgreed(first.order, TOTAL)
    expect(await money.kinds(second.order)).toContain("reversal_failed")
  })

  test("is recorded when a full refund makes a capture read like a hold", async () => {
    await store.simulator.behave({ cloverFields: "2021" })
    const { order } = await place({ captured: true })
    await sweep(DAY)
    await inDashboard(order, "refund")
    await sweep(DAY)
    await expectAgreed(order, 0)
  })

  test("needs no amount once all of it has been refunded there too", async () => {
    await store.simulator.behave({ cloverFields: "2023" })
    const { order } = await place()
    await inDashboard(order, "capture")
    await sweep(DAY)
    await inDashboard(order, "refund")
    await sweep(DAY)
    expect(await money.kinds(order)).toEqual(["order_without_payment"])
    expect(await money.inMedusa(order)).toBe(0)
  })

  test("is listed if the charge has vanished, and its order can then be paid again", async () => {
    await store.simulator.behave({ cloverVoid: "missing" })
    const { order, payment } = await place()
    await inDashboard(order, "void")
    await sweep(DAY)
    expect(await money.entries(order)).toMatchObject([
      { kind: "books_differ", message: expect.stringMatching(/no longer shows this payment/) },
    ])
    expect((await store.capture(payment)).body.code).toBe("unknown_order")
    expect(await money.kinds(order)).toEqual(["hold_lost"])
  })

  test("waits for the merchant's amount if Clover does not say it, which can be taken back", async () => {
    await store.simulator.behave({ cloverFields: "2021", cloverBadCapture: "approved" })
    const { order, payment } = await place()
    await inDashboard(order, "capture", "60.00")
    await sweep(DAY)
    expect([await money.kinds(order), await money.inMedusa(order)]).toEqual([
      ["captured_elsewhere"],
      0,
    ])
    expect((await store.capture(payment)).body.code).toBe("already_captured")

    const record = async (amount?) => {
      const [{ id }] = await money.entries(order)
      return store.admin.post(`${ADMIN}/attention/${id}`, { action: "record", amount })
    }
    expect((await record()).body.message).toBe("Enter the amount that was captured.")
    expect((await record("64.94")).body.message).toBe("Only $64.93 was authorized.")
    await ok(record("6.00"))
    const wrong = (await store.ledger({ order_id: order.id })).find(
      ({ amount }) => amount === "6.00",
    )
    await ok(store.admin.post(`${ADMIN}/transactions/${wrong.id}/take-back`, { reason: "A typo" }))
    await ok(record("60.00"))
    expect(await money.calls()).toEqual([])
    await ok(store.refund(payment, 10))
    await expectAgreed(order, 5000)
  })
})

test("a void that Clover refuses leaves the hold to expire, and a sale is refunded instead", async () => {
  await store.simulator.behave({ cloverVoid: "refused" })
  const { order } = await place()
  await ok(money.cancel(order))
  await expectAgreed(order, 0)
  await store.configure({ capture: "automatic" })
  const cart = await store.newCart()
  await pay(cart, { cvv: "999" })
  expect(await money.calls()).toEqual(["VOID!", "SALE", "VOID!", "CREDIT"])
})

test("a partial capture that Clover will not refund in part stays as it is, and says why", async () => {
  await store.simulator.behave({ cloverPartialCapture: "no-partial-refund" })
  const { order, payment } = await place()
  await ok(store.capture(payment, 50))
  expect((await store.refund(payment, 5)).body.message).toMatch(/Clover refused/)
  await expectAgreed(order, 5000)
})

test("a store switches with orders open, and an order that grows is paid by a link and by phone", async () => {
  const atClover = await place()
  await store.configure({ card_gateway: "global_gateway" })
  const atGlobal = await store.placeOrder({ items: { beans: 2 } })
  await ok(store.capture(atClover.payment))
  await store.configure({ card_gateway: "clover" })
  await ok(store.capture(atGlobal.payment))

  const { order } = atGlobal
  const payments = `${ADMIN}/orders/${order.id}/payments`
  await ok(money.edit(order, 3))
  const { payment_collection_id } = (await ok(store.admin.get(payments))).due
  const link = `/store/first-data/payment-collections/${payment_collection_id}/pay`
  expect((await store.shopper.post(link, { first_data: { card: CARD } })).body.code).toBe(
    "card_gateway_changed",
  )
  await ok(store.shopper.post(link, { first_data: { token: await store.simulator.token() } }))
  await ok(money.edit(order, 4))
  const byPhone = (first_data) => store.admin.post(payments, { channel: "phone", first_data })
  expect((await byPhone({ card: CARD })).body.code).toBe("card_gateway_changed")
  await ok(byPhone({ token: await store.simulator.token() }))
  await ok(money.edit(order, 5))
  await ok(byPhone({ card: CARD, po_number: "PO-1" }))

  const gateways = async ({ id }) =>
    (await store.ledger({ order_id: id })).map(({ gateway }) => gateway[0]).join("")
  expect([await gateways(atClover.order), await gateways(order)]).toEqual(["cc", "ggccg"])
  await expectAgreed(atClover.order, TOTAL)
})

describe("checks and plans", () => {
  const planCart = () => store.newCart({ items: { "coffee-club": 1 } })

  test("stay with the Global Gateway in a store that has both", async () => {
    const cart = await planCart()
    const { clover, plans } = await money.checkout({ cart_id: cart.id })
    expect(clover).toBeNull()
    expect((await pay(cart)).body.code).toBe("card_gateway_changed")
    await ok(store.complete(cart, { first_data: { card: CARD, agreement_id: plans.agreement_id } }))
    expect((await money.checkout({ cart_id: (await store.newCart()).id })).methods).toEqual([
      "card",
      "check",
    ])
  })

  test("are not offered in a store that has only Clover", async () => {
    const [withPlan, byCheck] = [
      await planCart(),
      await store.newCart({ provider: "pp_first-data_check" }),
    ]
    const { consent } = await ok(
      store.shopper.get(`/store/first-data/check-consent?cart_id=${byCheck.id}`),
    )
    await store.sql(`update first_data_settings set store_numbers = '{"simulator": null}'`)
    expect((await money.checkout({ cart_id: withPlan.id })).methods).toEqual([])
    expect((await money.checkout({ cart_id: byCheck.id })).methods).toEqual(["card"])
    const replies = [
      await store.pay(withPlan),
      await store.complete(byCheck, { first_data: { check: CHECK, consent_id: consent.id } }),
      await store.admin.post(`${ADMIN}/plans/${await store.variantId("mug")}`, {
        every: { count: 1, unit: "month" },
        payments: null,
      }),
    ]
    expect(replies.map(({ body }) => body.code)).toEqual(Array(3).fill("needs_global_gateway"))
    expect(await money.calls()).toEqual([])
  })
})

test("pasted tokens are sealed, never returned, and tested without moving money", async () => {
  const { publicToken, privateToken, merchantId } = store.simulator.clover
  const save = (private_token) =>
    store.admin.post(`${ADMIN}/settings`, {
      clover: {
        simulator: {
          merchant_id: ` ${merchantId.toLowerCase()}`,
          public_token: publicToken,
          private_token,
        },
      },
    })
  const testConnection = async () =>
    (await ok(store.admin.post(`${ADMIN}/settings/test-connection`, {}))).test
  expect((await save(publicToken)).body.errors).toMatchObject([
    { field: "clover.simulator.private_token" },
  ])
  await ok(save("a-token-that-was-replaced"))
  expect(await testConnection()).toMatchObject({ connected: false, reason: "wrong_private_token" })
  await ok(save(`${privateToken}\n`))
  expect(await testConnection()).toMatchObject({ connected: true })
  expect((await ok(save(undefined))).clover.simulator).toMatchObject({
    merchant_id: merchantId,
    last_test: { connected: true },
  })
  expect((await store.admin.post(`${ADMIN}/settings`, { mode: "good" })).body.errors).toMatchObject(
    [{ field: "mode" }],
  )

  await ok(store.admin.get(`${ADMIN}/settings/history`))
  const saved = await store.sql("select * from first_data_clover_account")
  expect(saved).toHaveLength(1)
  expect(JSON.stringify([saved, store.replies, store.log()])).not.toContain(privateToken)
  expect(await money.calls()).toEqual([])
})

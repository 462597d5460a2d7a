import { CARD, gatewayUse, ok } from "./support"
import { centsOf, CHECK, DECLINED_CARD, GRACE, MINUTE, useMoneyStore } from "./support/money"

const { store, money } = useMoneyStore({ options: { trustedProxies: ["127.0.0.100"] } })

const WRONG_STREET = "4000000000000028"
const BOTH_WRONG = "4000000000000010"
const UNCHECKED = "4000000000000044"
const BLOCKED = "4000000000000069"
const DECLINED = { number: DECLINED_CARD }

const digitalCart = () => store.newCart({ items: { guide: 1 } })
const messageOf = async (reply) => (await ok(reply)).error.message

describe("the address and card code rules", () => {
  test.each(["manual", "automatic"])(
    "reject a wrong code with %s capture: voided, and no order",
    async (capture) => {
      await store.configure({ capture })
      const cart = await digitalCart()
      const rejected = await messageOf(store.pay(cart, { code: "999" }))
      expect(await money.calls()).toEqual([capture === "manual" ? "PREAUTH" : "SALE", "VOID"])
      expect(await money.ordersOf(cart)).toEqual([])
      expect((await store.ledger({ cart_id: cart.id }))[0]).toMatchObject({
        verdict: "reject",
        checks: { card_code: "mismatch" },
      })
      expect(rejected).toBe(await messageOf(store.pay(cart, DECLINED)))
      expect((await ok(store.pay(cart))).type).toBe("order")
    },
  )

  test("never let a rejected hold that cannot be voided pay for an order", async () => {
    await store.simulator.behave({ voidPreauth: false })
    const cart = await digitalCart()
    await store.pay(cart, { code: "999" })
    await money.sweep(GRACE)
    expect((await store.complete(cart)).body.code).toBe("tender_missing")
  })

  test.each([
    [WRONG_STREET, {}, "accept"],
    [UNCHECKED, {}, "accept"],
    [BOTH_WRONG, {}, "flag"],
    [WRONG_STREET, { on_street_mismatch: "reject" }, "reject"],
    [UNCHECKED, { on_unchecked: "flag" }, "flag"],
  ])("judge card %s under %j as %s", async (number, settings, verdict) => {
    await store.configure(settings)
    const cart = await digitalCart()
    const { type } = await ok(store.pay(cart, { number }))
    expect(type).toBe(verdict === "reject" ? "cart" : "order")
    expect(await money.kinds(cart)).toEqual(verdict === "flag" ? ["flagged"] : [])
  })

  test("connect for a flagged Sale's Preauth while its Void is under way", async () => {
    await store.configure({ capture: "automatic" })
    const carts = [await digitalCart(), await digitalCart()]
    const pay = () => ok(store.pay(carts.pop(), { number: BOTH_WRONG }))
    expect(await gatewayUse(store, pay)).toEqual({ connections: 3, requests: 3 })
    await store.simulator.fault("drop-after", "VOID")
    expect(await gatewayUse(store, pay)).toEqual({ connections: 3, requests: 2 })
  })

  test.each([0, 10])(
    "leave a flagged payment uncaptured, with a lockout of %i minutes",
    async (duplicateLockoutMinutes) => {
      await store.configure({ capture: "automatic", capture_on_fulfillment: true })
      await store.simulator.behave({ duplicateLockoutMinutes })
      const items = { mug: 1 + duplicateLockoutMinutes }
      const { cart, order, payment } = await store.placeOrder({
        items,
        card: { number: BOTH_WRONG },
      })
      const all = order.items.map(({ id, quantity }) => ({ id, quantity }))
      await ok(store.admin.post(`/admin/orders/${order.id}/fulfillments`, { items: all }))
      await money.sweep(GRACE)
      expect((await money.atGateway(order)).taken).toBe(0)
      expect(await money.kinds(order)).toEqual(["flagged"])

      await ok(store.capture(payment, payment.amount))
      expect(await money.atGateway(order)).toEqual({ held: 0, taken: centsOf(cart.total) })
      expect(await money.entries(order)).toEqual([])
    },
  )
})

describe("failed attempts", () => {
  async function expectTurnedAway(cart, options?) {
    const pay = async () =>
      expect((await store.pay(cart, {}, options)).body.code).toBe("too_many_attempts")
    expect(await gatewayUse(store, pay)).toEqual({ connections: 0, requests: 0 })
  }

  test("are limited to five a cart, under concurrent requests from many addresses", async () => {
    const cart = await digitalCart()
    const attempts = [1, 2, 3, 4, 5, 6, 7].map((n) =>
      store.pay(cart, DECLINED, { from: `127.0.1.${n}` }),
    )
    await Promise.all(attempts)
    await expectTurnedAway(cart)
    expect(await money.calls()).toEqual(Array(5).fill("PREAUTH!"))
  })

  test("are limited for an address, across servers and carts, for an hour", async () => {
    await store.configure({ failed_attempts_per_ip: 3 })
    const other = await store.addServer()
    const carts = await Promise.all([1, 2, 3, 4, 5, 6].map(digitalCart))
    const from = "127.0.2.1"
    const headers = (at) => ({ "x-forwarded-for": `203.0.113.${at}` })
    await Promise.all(
      carts.map((cart, at) =>
        (at % 2 ? store : other).pay(cart, DECLINED, { from, headers: headers(at) }),
      ),
    )
    await other.kill()
    expect(await money.calls()).toEqual(Array(3).fill("PREAUTH!"))

    await expectTurnedAway(carts[0], { from })
    expect((await store.pay(carts[1], {}, { from: "127.0.2.2" })).body.type).toBe("order")
    await money.travel(61 * MINUTE)
    expect((await store.pay(carts[0], {}, { from })).body.type).toBe("order")
  })

  test("count against the address that a trusted proxy saw, not one that the shopper sent", async () => {
    const cart = await digitalCart()
    const headers = { "x-forwarded-for": "198.51.100.1, 203.0.113.7" }
    await store.pay(cart, DECLINED, { from: "127.0.0.100", headers })
    expect(await store.ledger({ cart_id: cart.id })).toMatchObject([{ ip: "203.0.113.7" }])
  })

  test("do not include an outage", async () => {
    await store.configure({ failed_attempts_per_cart: 1 })
    const cart = await digitalCart()
    await store.simulator.stop()
    expect((await ok(store.pay(cart))).type).toBe("cart")
    await store.simulator.resume()
    expect((await ok(store.pay(cart))).type).toBe("order")
  })
})

test("the merchant's limits refuse before the gateway is called", async () => {
  const cart = await digitalCart()
  const codeOf = async (card) => (await store.pay(cart, card)).body.code
  expect(await codeOf({ code: undefined })).toBe("card_code_required")
  await store.configure({ accepted_brands: ["mastercard"] })
  expect(await codeOf({})).toBe("brand_not_accepted")
  await store.configure({ accepted_brands: ["visa"], max_amount: "$5", require_card_code: false })
  expect(await codeOf({})).toBe("amount_too_large")
  expect(await money.calls()).toEqual([])
  await store.configure({ max_amount: null })
  expect((await ok(store.pay(cart, { code: undefined }))).type).toBe("order")
})

test("the gateway's blocks and lockout are plain to the merchant, and a decline to a stranger", async () => {
  await store.simulator.behave({ duplicateLockoutMinutes: 10 })
  const number = "4242424242424242"
  await store.placeOrder({ items: { guide: 1 }, card: { number } })
  expect(await messageOf(store.pay(await digitalCart(), { number }))).toMatch(
    /^You have just paid \$10\.83 with this card.* wait a while or use another card\.$/,
  )
  const cart = await store.newCart({ items: { guide: 1 }, email: "stranger@example.com" })
  const messages = []
  for (const card of [DECLINED, { number: BLOCKED }, { number }])
    messages.push(await messageOf(store.pay(cart, card)))
  expect(new Set(messages).size).toBe(1)
  const [, blocked, duplicate] = await store.ledger({ cart_id: cart.id })
  expect(blocked.message).toMatch(/card is blocked/)
  expect(duplicate.message).toMatch(/same amount a short while ago/)
})

test("a refused merchant account blocks no cart, and has one entry until a card is approved", async () => {
  await store.configure({ capture: "automatic" })
  const [first, second] = [await digitalCart(), await digitalCart()]
  for (const cart of [first, second]) {
    const message = await messageOf(store.pay(cart, { number: "4000000000000077" }))
    expect(message).toMatch(/you have not been charged/)
  }
  expect(await money.calls()).toEqual(["SALE!", "SALE!"])
  await money.sweep(GRACE)
  expect(await money.kinds(first)).toEqual([])
  expect(await money.entries(second)).toMatchObject([
    { kind: "account_refused", message: expect.stringContaining("INVALID MERCHANT") },
  ])
  expect((await ok(store.pay(first))).type).toBe("order")
  await money.sweep()
  expect(await money.kinds(second)).toEqual([])
})

test("military mail and territories pay whether or not the gateway takes their states", async () => {
  const items = { guide: 1 }
  const apo = { address_1: "PSC 12 Box 345", city: "APO", province: "AE", postal_code: "09012" }
  await store.placeOrder({ items, billing: apo })
  expect(await money.calls()).toEqual(["PREAUTH"])
  expect((await money.lastRequest("PREAUTH")).billing.state).toBe("AE")

  await store.simulator.behave({ militaryStates: false, territoryStates: false })
  await store.configure({ failed_attempts_per_cart: 1, failed_attempts_per_ip: 1 })
  const { cart } = await store.placeOrder({ items, billing: apo })
  expect(await money.story(cart)).toEqual(["preauth failed", "preauth approved"])
  expect((await store.ledger({ cart_id: cart.id }))[1].checks).toMatchObject({
    street: "match",
    zip: "match",
  })

  await money.calls()
  const lost = await store.newCart({ items, billing: apo })
  await store.simulator.fault("drop-before", "PREAUTH")
  await ok(store.pay(lost))
  expect(await money.calls()).toEqual(["PREAUTH!", "VOID!"])

  const byCheck = async (billing) => {
    const cart = await store.newCart({ items, billing, provider: "pp_first-data_check" })
    const path = `/store/first-data/check-consent?cart_id=${cart.id}`
    const { consent } = await ok(store.shopper.get(path))
    return ok(store.complete(cart, { first_data: { check: CHECK, consent_id: consent.id } }))
  }
  expect((await byCheck({ city: "Ponce", province: "PR", postal_code: "00716" })).type).toBe(
    "order",
  )
  expect(await money.calls()).toEqual(["SALE!", "SALE"])
  expect((await byCheck(apo)).error.message).toMatch(/Pay by card instead/)
})

test("in production, a card is refused over plain HTTP", async () => {
  const cart = await digitalCart()
  const production = await store.addServer({ env: { NODE_ENV: "production" } })
  const { body } = await production.complete(cart, { first_data: { card: CARD } })
  expect(body.code).toBe("https_required")
  expect(body.message).not.toMatch(/proxy|TLS|Forwarded/)
  expect(production.log()).toMatch(/X-Forwarded-Proto/)
  const NOTICES = "/admin/first-data/notices"
  const [notice] = (await ok(store.admin.get(NOTICES))).notices
  expect(notice).toMatchObject({ code: body.code, message: expect.stringMatching(/Forwarded/) })
  expect((await ok(store.admin.delete(`${NOTICES}/${body.code}`))).notices).not.toContainEqual(
    notice,
  )
  expect(await money.calls()).toEqual([])
  const overTls = await ok(production.pay(cart, {}, { headers: { "x-forwarded-proto": "https" } }))
  expect(overTls.type).toBe("order")
})

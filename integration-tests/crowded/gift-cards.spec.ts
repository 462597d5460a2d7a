import { CARD, ok, type Json } from "../support"
import { centsOf, DECLINED_CARD } from "../support/money"
import { HTTPS } from "./store"
import { billOf, describeCrowded, list, money, store, STRIPE } from "./support"

const DECLINED = { number: DECLINED_CARD }
/** Two mugs are $34.62 with tax and shipping, of which the credit pays $10.00. */
const MUGS = { items: { mug: 2 }, provider: null }
const ON_CARD = 2462
const SET_BALANCE = "update store_credit_account_transaction set amount ="
/** $25.985 with tax and shipping. */
const CLUB = { items: { "coffee-club": 1 }, provider: null }

interface Credited {
  cart: Json
  /** In dollars. */
  balance(): Promise<number>
}

function balanceOf(accountId: string): Credited["balance"] {
  const path = `/admin/store-credit-accounts/${accountId}`
  return async () => (await ok(store.admin.get(path))).store_credit_account.balance
}

async function withGiftCard(
  provider?: string,
  value = 10,
  options: object = MUGS,
): Promise<Credited & { gift_card: Json }> {
  const { gift_card } = await ok(
    store.admin.post("/admin/gift-cards", { currency_code: "usd", value }),
  )
  const [{ account_id }] = await store.sql(
    "select account_id from store_credit_account_transaction where reference_id = $1",
    [gift_card.id],
  )
  const cart = await store.newCart(options)
  await ok(store.shopper.post(`/store/carts/${cart.id}/gift-cards`, { code: gift_card.code }))
  await store.newSession(cart, provider)
  return { cart: await store.cart(cart.id), balance: balanceOf(account_id), gift_card }
}

/** The account has enough for a second debit to go unnoticed. */
async function withStoreCredit(amount = 10, options: object = MUGS): Promise<Credited> {
  const customer = await store.newCustomer()
  const accounts = "/admin/store-credit-accounts"
  const { store_credit_account: account } = await ok(
    store.admin.post(accounts, { currency_code: "usd", customer_id: customer.id }),
  )
  await ok(store.admin.post(`${accounts}/${account.id}/credit`, { amount: 50 }))
  const cart = await store.newCart({ ...options, customer })
  await ok(customer.shopper.post(`/store/carts/${cart.id}/store-credits`, { amount }))
  await store.newSession(cart)
  return { cart, balance: balanceOf(account.id) }
}

async function place({ cart }: Credited) {
  const { order } = await ok(store.pay(cart))
  return { order: await store.order(order.id), payment: (await money.payments(order))[0] }
}

/** The gateway and Medusa show these cents as taken, and nothing is listed. */
async function expectTaken(order: Json, cents: number): Promise<void> {
  await money.sweep()
  expect(await money.atGateway(order)).toEqual({ held: 0, taken: cents })
  expect(await money.inMedusa(order)).toBe(cents)
  expect(await money.entries(order)).toEqual([])
}

describeCrowded("gift cards and store credit", () => {
  describe.each([
    ["a gift card", () => withGiftCard(), 10],
    ["store credit", withStoreCredit, 50],
  ])("%s beside a card", (_name, credit, dollars) => {
    test("is whole after a decline, and then used once, through capture and refund", async () => {
      const credited = await credit()
      const declined = await ok(store.pay(credited.cart, DECLINED))
      expect(declined.error.message).toMatch(/declined/)
      expect(await credited.balance()).toBe(dollars)

      const { order, payment } = await place(credited)
      expect(await money.atGateway(order)).toEqual({ held: ON_CARD, taken: 0 })
      await ok(store.capture(payment))
      await expectTaken(order, ON_CARD)
      await ok(store.refund(payment, 5))
      await expectTaken(order, ON_CARD - 500)
      await ok(money.cancel(order))
      await expectTaken(order, 0)
      expect(await credited.balance()).toBe(dollars - 10)
    })

    test("leaves only the rest to the card after an edit", async () => {
      const credited = await credit()
      const { order } = await place(credited)
      await ok(money.edit(order, 1))
      const payment = (await money.payments(order)).find(({ canceled_at }) => !canceled_at)
      expect(centsOf(payment.amount)).toBe(1056)
      await ok(store.capture(payment))
      await expectTaken(order, 1056)
      expect(await credited.balance()).toBe(dollars - 10)
    })
  })

  test.each([
    ["a gift card", () => withGiftCard(undefined, 50, CLUB)],
    ["store credit", () => withStoreCredit(25.985, CLUB)],
  ])("%s can cover a plan's first order, and is whole after a decline", async (_name, credit) => {
    const { cart, balance } = await credit()
    const { amount, plans } = await money.checkout({ cart_id: cart.id })
    const subscribe = (card) =>
      store.complete(cart, { first_data: { card, agreement_id: plans.agreement_id } })
    expect(amount).toBe("0.00")
    expect((await subscribe({ ...CARD, ...DECLINED })).body.message).toMatch(/declined/)
    expect(await balance()).toBe(50)

    const { order } = await ok(subscribe(CARD))
    const [subscription] = await list(`/admin/first-data/schedules?order_id=${order.id}`)
    expect(await billOf(subscription)).toMatchObject({ state: "active", cents: 2599 })
    expect(await balance()).toBeCloseTo(50 - 25.985, 3)
    await expectTaken(order, 0)
  })

  test("a hold is listed when an edit leaves less than the gift card has paid", async () => {
    const credited = await withGiftCard()
    const { order } = await place(credited)
    const edits = `/admin/order-edits/${order.id}`
    await ok(store.admin.post("/admin/order-edits", { order_id: order.id }))
    const change = { quantity: 1, unit_price: 1 }
    await ok(store.admin.post(`${edits}/items/item/${order.items[0].id}`, change))
    await ok(store.admin.post(`${edits}/request`))
    await ok(store.admin.post(`${edits}/confirm`))
    const [entry] = await money.entries(order)
    expect(entry.kind).toBe("hold_not_needed")
    await ok(money.answer(entry, "void"))
    await expectTaken(order, 0)
  })

  test.each([
    ["has expired", "update loyalty_gift_card set expires_at = '2020-01-01' where id = $1", 3462],
    [
      "is partly spent",
      `${SET_BALANCE} 4, raw_amount = '{"value":"4"}' where reference_id = $1`,
      3062,
    ],
    ["is spent", `${SET_BALANCE} 0, raw_amount = '{"value":"0"}' where reference_id = $1`, 3462],
  ])("a shopper is told that a gift card %s, and can then pay", async (state, change, cents) => {
    const { cart, gift_card } = await withGiftCard()
    await store.sql(change, [gift_card.id])
    expect((await store.pay(cart)).body.code).toBe("credit_unavailable")
    if (state === "is spent") {
      const { code } = gift_card
      await ok(store.shopper.delete(`/store/carts/${cart.id}/gift-cards`, { code }))
    }
    await store.newSession(cart)
    const { order } = await ok(store.pay(cart))
    expect(await money.atGateway(order)).toEqual({ held: cents, taken: 0 })
  })

  test("a hold beside a gift card is voided with its order", async () => {
    const { order } = await place(await withGiftCard())
    await ok(money.cancel(order))
    await expectTaken(order, 0)
  })

  test("a gift card is whole after each other refusal, and after two declines at once", async () => {
    const { cart, balance } = await withGiftCard()
    expect((await store.complete(cart)).body.code).toBe("tender_missing")
    expect(await balance()).toBe(10)

    await store.simulator.fault("drop-after", "PREAUTH")
    expect((await ok(store.pay(cart))).type).toBe("cart")
    expect(await balance()).toBe(10)

    const replies = await Promise.all([1, 2].map(() => ok(store.pay(cart, DECLINED))))
    for (const { error } of replies) expect(error.message).toMatch(/declined/)
    expect(await balance()).toBe(10)
  })

  test("a gift card is whole when the store's own route sends no card", async () => {
    const { cart, balance } = await withGiftCard()
    const reply = await store.shopper.post("/store/own-checkout", { cart_id: cart.id })
    expect(reply.body.code).toBe("tender_missing")
    expect(await balance()).toBe(10)
  })

  test("a gift card stays spent when a later payment for its order is declined", async () => {
    const credited = await withGiftCard()
    const { order } = await place(credited)
    await ok(money.edit(order, 4))
    const card = { ...CARD, ...DECLINED }
    const path = `/admin/first-data/orders/${order.id}/payments`
    const reply = await store.admin.post(path, { channel: "phone", first_data: { card } })
    expect(reply.text).toMatch(/declined/)
    expect(await credited.balance()).toBe(0)
  })

  test("a gift card is whole after a decline on the in-memory workflow engine", async () => {
    const { cart, balance } = await withGiftCard()
    const server = await store.addServer({ env: { REDIS_URL: undefined } })
    expect((await ok(server.pay(cart, DECLINED, HTTPS))).error.message).toMatch(/declined/)
    expect(await balance()).toBe(10)
    expect((await ok(server.pay(cart, {}, HTTPS))).type).toBe("order")
    expect(await balance()).toBe(0)
    await server.kill()
  })

  // When this fails, the loyalty plugin's undo works, and src/internals/loyalty.ts can go.
  test("the loyalty plugin by itself keeps a gift card when another provider refuses", async () => {
    const { cart, balance } = await withGiftCard(STRIPE)
    expect((await store.complete(cart)).text).toMatch(/was not authorized/)
    expect(await balance()).toBe(0)
    const [{ errors }] = await store.sql(
      `select context->>'errors' as errors from workflow_execution
       where workflow_id = 'complete-cart' and context->'data'->'payload'->>'id' = $1`,
      [cart.id],
    )
    expect(errors).toMatch(/Transaction \S+ could not be found/)
  })
})

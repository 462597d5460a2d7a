import { CARD, eventually, gatewayUse, ok } from "../support"
import { centsOf, DAY, DECLINED_CARD, GRACE, useMoneyStore } from "../support/money"
import { freeClubCart } from "./free-cart"

const { store, money } = useMoneyStore()

const ADMIN = "/admin/first-data"
const OWN = "/store/first-data/schedules"
const NEW_CARD = { ...CARD, number: "5555555555554444" }
/** $18.00 with 8.25 % tax, and $6.50 shipping. */
const CLUB = "25.99"

const clubCart = (options = {}) => store.newCart({ items: { "coffee-club": 1 }, ...options })
const plansOf = async (cart) => (await money.checkout({ cart_id: cart.id })).plans
const agreeAndPay = async (cart, card = {}) =>
  store.complete(cart, {
    first_data: { card: { ...CARD, ...card }, agreement_id: (await plansOf(cart))?.agreement_id },
  })
const schedulesOf = async (order) =>
  (await ok(store.admin.get(`${ADMIN}/schedules?order_id=${order.id}`))).schedules
const reread = async ({ id }) => (await ok(store.admin.get(`${ADMIN}/schedules/${id}`))).schedule
const installmentsOf = async ({ id }) =>
  (await ok(store.admin.get(`${ADMIN}/installments?schedule_id=${id}`))).installments.reverse()
const mark = (installments, state) =>
  store.admin.post(`${ADMIN}/installments`, { ids: installments.map(({ id }) => id), state })
const setPlan = async (handle, plan) =>
  store.admin.post(`${ADMIN}/plans/${await store.variantId(handle)}`, plan)

/** The gateway's periodic bills for a cart. */
async function billsOf(cart) {
  const ids = await store.sql("select id from first_data_schedule where cart_id = $1", [cart.id])
  const { schedules } = await ok(store.simulator.control.get("/schedules"))
  return schedules.filter(({ oid }) => ids.some(({ id }) => id === oid))
}
const activeBills = async (cart) => (await billsOf(cart)).filter(({ state }) => state === "active")

async function subscribe(options = {}, card = {}) {
  const cart = await clubCart(options)
  const { order } = await ok(agreeAndPay(cart, card))
  const [schedule] = await schedulesOf(order)
  await money.calls()
  return { cart, order, schedule }
}

/** Moves the gateway's clock with the server's. */
async function pass(ms) {
  await money.travel(ms)
  await ok(store.simulator.control.post("/clock", { now: money.now().toISOString() }))
  await money.sweep()
}

describe("a plan", () => {
  test("is set, shown and removed on a variant, within the gateway's limits", async () => {
    const variant_id = await store.variantId("kettle")
    const plan = { every: { count: 2, unit: "month" }, payments: 3, retries: 2 }
    expect((await setPlan("kettle", { ...plan, payments: 101 })).body.errors).toMatchObject([
      { field: "payments" },
    ])
    await ok(setPlan("kettle", plan))
    const shown = () => ok(store.shopper.get(`/store/first-data/plans?variant_id=${variant_id}`))
    expect((await shown()).plans).toEqual([{ variant_id, ...plan }])
    await ok(store.admin.delete(`${ADMIN}/plans/${variant_id}`))
    expect((await shown()).plans).toEqual([])
  })

  test("has a connection opened ahead for its subscription, beside the payment's", async () => {
    const cart = await clubCart()
    expect(await gatewayUse(store, () => store.pay(cart))).toEqual({ connections: 2, requests: 0 })
    expect(await gatewayUse(store, () => agreeAndPay(cart))).toEqual({
      connections: 2,
      requests: 2,
    })
  })

  test("needs a card, and agreement to the terms as they are now", async () => {
    const cart = await clubCart()
    expect((await money.checkout({ cart_id: cart.id })).methods).toEqual(["card"])
    expect((await store.pay(cart)).body.code).toBe("agreement_mismatch")
    const { agreement_id } = await plansOf(cart)
    await ok(
      store.shopper.post(`/store/carts/${cart.id}/line-items/${cart.items[0].id}`, { quantity: 2 }),
    )
    await store.newSession(cart)
    expect(
      (await store.complete(cart, { first_data: { card: CARD, agreement_id } })).body.code,
    ).toBe("agreement_mismatch")
    await store.newSession(cart, "pp_system_default")
    expect((await store.complete(cart)).body.code).toBe("plan_needs_card")
    expect(await money.calls()).toEqual([])
  })
})

describe("at checkout", () => {
  test("one-time items, their shipping and the discount do not recur", async () => {
    const cart = await clubCart({
      items: { "coffee-club": 1, "espresso-machine": 1 },
      promo: "SAVE10",
    })
    expect(cart.shipping_total).toBe(19)
    const { terms } = await plansOf(cart)
    expect(terms).toMatchObject([
      {
        amount: CLUB,
        last_date: null,
        text: expect.stringMatching(/\$25\.99 .* every month .* until you cancel.*512-555-0199/),
      },
    ])

    const { order } = await ok(agreeAndPay(cart))
    expect((await ok(store.complete(cart))).order.id).toBe(order.id)
    expect(await money.calls()).toEqual(["PREAUTH", "SALE"])
    expect(await money.atGateway(cart)).toEqual({ held: centsOf(cart.total), taken: 0 })
    expect(await billsOf(cart)).toMatchObject([
      {
        cents: 2599,
        periodicity: "m1",
        startDate: terms[0].first_date,
        installments: null,
        threshold: 3,
      },
    ])
    expect(await schedulesOf(order)).toMatchObject([
      {
        state: "active",
        next_date: terms[0].first_date,
        agreement_text: terms[0].text,
        agreement_ip: "127.0.0.1",
      },
    ])
  })

  test("if a second plan is refused, the first is canceled and the hold voided", async () => {
    await ok(setPlan("guide", { every: { count: 1, unit: "year" }, payments: 2 }))
    const cart = await clubCart({ items: { "coffee-club": 1, guide: 1 } })
    await store.simulator.behave({ periodicCancelNeedsCard: true, latencyMs: 300 })
    const reply = agreeAndPay(cart)
    await money.untilReceived("SALE")
    await store.simulator.fault("decline", "SALE")
    expect((await ok(reply)).error.message).toMatch(/No order was placed/)
    expect(await money.calls()).toEqual(["PREAUTH", "SALE", "SALE!", "SALE", "VOID"])
    expect([
      await activeBills(cart),
      await money.ordersOf(cart),
      await money.entries(cart),
    ]).toEqual([[], [], []])

    const { order } = await ok(agreeAndPay(cart))
    expect((await activeBills(cart)).map(({ cents }) => cents).sort()).toEqual([1083, 2599])
    expect(await schedulesOf(order)).toHaveLength(2)
  })

  test("if the order is rolled back, so is its subscription", async () => {
    await store.simulator.behave({ periodicCancelNeedsCard: true })
    const cart = await clubCart()
    money.failCompletions(true)
    expect((await agreeAndPay(cart)).status).toBe(500)
    money.failCompletions(false)
    expect([await activeBills(cart), await money.atGateway(cart)]).toEqual([
      [],
      { held: 0, taken: 0 },
    ])
    await ok(agreeAndPay(cart))
    await money.sweep(GRACE)
    expect(await activeBills(cart)).toHaveLength(1)
    expect(await money.entries(cart)).toEqual([])
  })

  test("an unknown Submit is canceled, so that a retry makes no second subscription", async () => {
    const cart = await clubCart()
    await store.simulator.fault("drop-after", "SALE")
    expect((await ok(agreeAndPay(cart))).type).toBe("cart")
    expect((await ok(agreeAndPay(cart))).type).toBe("order")
    expect((await billsOf(cart)).map(({ state }) => state)).toEqual(["cancelled", "active"])
    expect(await money.entries(cart)).toEqual([])
  })

  test("an unknown Submit that cannot be canceled is listed, and blocks the cart", async () => {
    const cart = await clubCart()
    await store.simulator.fault("drop-after", "SALE")
    await store.simulator.fault("drop-before", "SALE")
    await agreeAndPay(cart)
    expect((await money.checkout({ cart_id: cart.id })).status).toBe("unconfirmed")
    expect((await ok(agreeAndPay(cart))).error.message).toMatch(/do not pay again/)
    expect(await money.calls()).toEqual(["PREAUTH", "SALE", "SALE!", "VOID"])

    await money.travel(GRACE)
    const [submit, cancel] = await money.entries(cart)
    await ok(money.answer(submit, "went_through"))
    await ok(money.answer(cancel, "did_not"))
    await money.sweep(GRACE)
    expect([await activeBills(cart), await money.entries(cart)]).toEqual([[], []])
  })

  test("a crash between the hold and the subscription leaves neither", async () => {
    const cart = await clubCart()
    await store.simulator.fault("stall", "SALE")
    const lost = agreeAndPay(cart).catch(() => "lost")
    await money.untilReceived("SALE")
    await store.restart()
    await lost
    for (const wait of [GRACE, GRACE]) await money.sweep(wait)
    expect([await activeBills(cart), await money.atGateway(cart)]).toEqual([
      [],
      { held: 0, taken: 0 },
    ])
    expect(await money.kinds(cart)).toEqual(["order_without_payment"])

    await ok(agreeAndPay(cart))
    await money.sweep(GRACE)
    expect(await activeBills(cart)).toHaveLength(1)
    expect(await money.entries(cart)).toEqual([])
  })
})

describe("a first order that is free", () => {
  const statusOf = async (cart) => (await money.checkout({ cart_id: cart.id })).status

  test("verifies the card for $0.00, and renews at the full price", async () => {
    const cart = await freeClubCart(store)
    expect((await plansOf(cart)).terms).toMatchObject([{ amount: CLUB }])
    const replies = await Promise.all([1, 2].map(() => ok(agreeAndPay(cart))))
    const { order } = await ok(store.complete(cart))
    expect(replies.map((reply) => reply.order.id)).toEqual([order.id, order.id])
    expect(await money.story(order)).toEqual(["verification approved", "periodic_submit approved"])
    const sent = (await store.simulator.transactions()).filter((each) => each.ordertype === "SALE")
    expect(sent.slice(-2).map(({ chargetotal }) => chargetotal)).toEqual(["0.00", CLUB])
    expect(await statusOf(cart)).toBe("paid")

    await money.sweep(GRACE)
    const content = Buffer.from((await store.simulator.control.get("/report")).text)
    const { report } = await ok(
      store.admin.post(`${ADMIN}/reports`, { content: content.toString("base64") }),
    )
    expect([report.changes, report.problems, await money.entries(order)]).toEqual([[], [], []])

    await pass(32 * DAY)
    const [schedule] = await schedulesOf(order)
    const { installments } = await ok(mark(await installmentsOf(schedule), "paid"))
    const renewal = await store.order(installments[0].order_id)
    expect([renewal.total, renewal.tax_total].map(centsOf)).toEqual([2599, 149])
    await ok(money.cancel(order))
    await eventually(async () => expect(await activeBills(cart)).toEqual([]))
  })

  test("needs a card, agreement and the total that was shown, before any call", async () => {
    const cart = await freeClubCart(store)
    const { agreement_id } = await plansOf(cart)
    const codeFor = async (first_data) => (await store.complete(cart, { first_data })).body.code
    expect(await codeFor({ agreement_id })).toBe("plan_needs_card")
    expect(await codeFor({ card: CARD })).toBe("agreement_mismatch")
    expect(await codeFor({ card: CARD, agreement_id, expected_total: CLUB })).toBe("total_changed")
    expect([await money.calls(), await money.ordersOf(cart)]).toEqual([[], []])
  })

  test("is not placed on a card that the bank or the fraud rules refuse, up to the limit", async () => {
    await store.configure({ failed_attempts_per_cart: 2 })
    const cart = await freeClubCart(store)
    for (const card of [{ number: DECLINED_CARD }, { code: "999" }]) {
      const { status, body } = await agreeAndPay(cart, card)
      expect([status, body.message]).toEqual([422, expect.stringMatching(/declined/)])
    }
    expect((await agreeAndPay(cart)).body.code).toBe("too_many_attempts")
    expect(await money.calls()).toEqual(["SALE!", "SALE"])
    expect([await billsOf(cart), await money.ordersOf(cart)]).toEqual([[], []])
  })

  test("is listed when the fraud rules flag its card", async () => {
    const { order } = await ok(
      agreeAndPay(await freeClubCart(store), { number: "4000000000000010" }),
    )
    expect(await money.kinds(order)).toEqual(["flagged"])
    await ok(money.cancel(order))
    await eventually(async () => expect(await money.kinds(order)).toEqual([]))
  })

  test("can be tried again after a lost reply to either call, or a rollback", async () => {
    const cart = await freeClubCart(store)
    await store.simulator.fault("drop-after", "SALE")
    expect((await agreeAndPay(cart)).body.message).toMatch(/will not be charged/)
    expect([await money.calls(), await statusOf(cart)]).toEqual([["SALE"], "open"])

    await store.simulator.behave({ periodicCancelNeedsCard: true, latencyMs: 500 })
    const reply = agreeAndPay(cart)
    await money.untilReceived("SALE")
    await store.simulator.fault("drop-after", "SALE")
    expect(await statusOf(cart)).toBe("processing")
    expect((await reply).body.message).toMatch(/No order was placed/)

    await store.simulator.behave({ latencyMs: 0 })
    money.failCompletions(true)
    expect((await agreeAndPay(cart)).status).toBe(500)
    money.failCompletions(false)
    expect([await activeBills(cart), await statusOf(cart)]).toEqual([[], "open"])

    const { order } = await ok(agreeAndPay(cart))
    await money.sweep(GRACE)
    expect((await billsOf(cart)).map(({ state }) => state)).toEqual([
      "cancelled",
      "cancelled",
      "active",
    ])
    expect(await schedulesOf(order)).toHaveLength(1)
    expect(await money.entries(cart)).toEqual([])
  })

  test("leaves no subscription after a crash before its order", async () => {
    const cart = await freeClubCart(store)
    await store.simulator.behave({ latencyMs: 500 })
    const lost = agreeAndPay(cart).catch(() => "lost")
    await money.untilReceived("SALE")
    await store.simulator.fault("stall", "SALE")
    await money.calls()
    await money.untilReceived("SALE")
    await store.restart()
    await lost
    expect(await statusOf(cart)).toBe("unconfirmed")
    for (const wait of [GRACE, GRACE]) await money.sweep(wait)
    expect((await billsOf(cart)).map(({ state }) => state)).toEqual(["cancelled"])
    expect([await money.ordersOf(cart), await money.entries(cart)]).toEqual([[], []])

    await ok(agreeAndPay(cart))
    expect(await activeBills(cart)).toHaveLength(1)
  })

  test("keeps its subscription when a crash has left the two apart", async () => {
    const cart = await freeClubCart(store)
    const { order } = await ok(agreeAndPay(cart))
    // As the tables stand when Medusa has just placed the order.
    for (const change of [
      "first_data_transaction set order_id = null",
      "first_data_schedule set order_id = null, announced = null",
    ]) {
      await store.sql(`update ${change} where cart_id = $1`, [cart.id])
    }
    await money.sweep(GRACE)
    expect(await schedulesOf(order)).toMatchObject([{ state: "active" }])
    expect(await money.story(order)).toHaveLength(2)
    expect(await money.entries(order)).toEqual([])
  })
})

describe("where the gateway is not as guessed", () => {
  const lockOut = (periodicLockout) =>
    store.simulator.behave({ periodicLockout, duplicateLockoutMinutes: 10 })

  test("a bill that is locked out, and refused for having no end, still starts", async () => {
    await lockOut("submit")
    await store.simulator.behave({ periodicNoEnd: "refused" })
    const { cart, order, schedule } = await subscribe()
    await money.sweep(GRACE)
    expect(await billsOf(cart)).toMatchObject([{ cents: 2599, installments: 99 }])
    expect(await schedulesOf(order)).toMatchObject([
      { id: schedule.id, amount: CLUB, request: null, last_date: null, payments_left: null },
    ])
    expect(await money.entries(order)).toEqual([])
  })

  test("a bill whose correction is locked out too runs a cent short, and is listed", async () => {
    await lockOut("submit-and-modify")
    const { cart, order, schedule } = await subscribe({}, NEW_CARD)
    expect(schedule).toMatchObject({ state: "active", amount: "25.98" })
    expect(await money.entries(order)).toMatchObject([{ kind: "schedule_request", amount: CLUB }])
    await store.simulator.behave({ duplicateLockoutMinutes: 0 })
    const change = { amount: CLUB, first_data: { card: CARD } }
    await ok(store.admin.post(`${ADMIN}/schedules/${schedule.id}`, change))
    expect([(await billsOf(cart))[0].cents, await money.entries(order)]).toEqual([2599, []])
  })

  test.each([false, true])(
    "a bill of 99 payments is extended before it runs out (card needed: %s)",
    async (periodicModifyNeedsCard) => {
      await store.simulator.behave({ periodicNoEnd: "once", periodicModifyNeedsCard })
      await store.configure({ limit_periodic_bills: true, capture: "automatic" })
      await ok(setPlan("guide", { every: { count: 1, unit: "day" }, payments: null }))
      const { cart, order, schedule } = await subscribe({ items: { guide: 1 } })
      await pass(67 * DAY)
      expect(await money.calls()).toEqual([])
      await pass(3 * DAY)
      await pass(DAY)
      expect(await money.calls()).toEqual([periodicModifyNeedsCard ? "SALE!" : "SALE"])
      if (periodicModifyNeedsCard) {
        expect(await money.kinds(order)).toEqual(["schedule_running_out"])
        await ok(
          store.admin.post(`${ADMIN}/schedules/${schedule.id}`, { first_data: { card: CARD } }),
        )
      }
      await pass(40 * DAY)
      const [{ state, payments }] = await billsOf(cart)
      const due = await ok(store.admin.get(`${ADMIN}/installments?schedule_id=${schedule.id}`))
      expect([state, payments.length > 99, due.count]).toEqual(["active", true, payments.length])
      expect(await money.entries(order)).toEqual([])
      await ok(store.admin.post(`${ADMIN}/schedules/${schedule.id}/cancel`))
    },
  )
})

describe("a merchant", () => {
  const change = (schedule, body) => store.admin.post(`${ADMIN}/schedules/${schedule.id}`, body)

  test("is asked for the card when the gateway wants it for a change", async () => {
    const { cart, schedule } = await subscribe()
    const wish = { amount: "$30", every: { count: 2, unit: "month" } }
    expect((await change(schedule, wish)).body.code).toBe("card_required")
    const changed = await ok(change(schedule, { ...wish, first_data: { card: NEW_CARD } }))
    expect(changed.schedule).toMatchObject({
      amount: "30.00",
      every: wish.every,
      next_date: schedule.next_date,
      card: { last4: "4444" },
    })
    expect(await billsOf(cart)).toMatchObject([
      { cents: 3000, periodicity: "m2", nextDate: schedule.next_date, last4: "4444" },
    ])
    expect(await store.database.tablesContaining(NEW_CARD.number)).toEqual([])
  })

  test("without the card has it listed, and it shows as done only after they say so", async () => {
    const { order, schedule } = await subscribe()
    const reply = await change(schedule, { amount: 30, first_data: { without_card: true } })
    expect([reply.status, reply.body.schedule.amount]).toEqual([202, CLUB])
    const [entry] = await money.entries(order)
    expect(entry.message).toMatch(
      new RegExp(`${schedule.id} to \\$30.00 every month in the Virtual Terminal`),
    )
    await ok(money.answer(entry, "done"))
    expect(await reread(schedule)).toMatchObject({ amount: "30.00", request: null })
    expect(await money.entries(order)).toEqual([])
  })

  test.each([false, true])(
    "cancels the subscription with its order (card needed: %s)",
    async (periodicCancelNeedsCard) => {
      await store.simulator.behave({ periodicCancelNeedsCard })
      const { cart, order, schedule } = await subscribe()
      await ok(money.cancel(order))
      if (periodicCancelNeedsCard) {
        await eventually(async () => expect(await money.kinds(order)).toEqual(["schedule_request"]))
        expect(await reread(schedule)).toMatchObject({
          state: "active",
          request: { action: "cancel" },
        })
        await ok(
          store.admin.post(`${ADMIN}/schedules/${schedule.id}/cancel`, {
            first_data: { card: CARD },
          }),
        )
      }
      await eventually(async () => expect((await reread(schedule)).state).toBe("canceled"))
      await money.sweep()
      expect([await activeBills(cart), await money.entries(order)]).toEqual([[], []])
    },
  )
})

describe("a customer", () => {
  test("sees, changes and cancels their own subscription, and no one else's", async () => {
    const [customer, stranger] = [await store.newCustomer(), await store.newCustomer()]
    const { cart, schedule } = await subscribe({ customer })
    const path = `${OWN}/${schedule.id}`
    const withCard = { first_data: { card: NEW_CARD } }
    expect((await ok(stranger.shopper.get(OWN))).schedules).toEqual([])
    for (const action of ["cancel", "card"]) {
      expect((await stranger.shopper.post(`${path}/${action}`, withCard)).status).toBe(404)
      expect((await store.shopper.post(`${path}/${action}`, withCard)).status).toBe(401)
    }
    expect(await money.calls()).toEqual([])

    const { schedules } = await ok(customer.shopper.get(OWN))
    expect(schedules).toMatchObject([{ id: schedule.id, amount: CLUB, state: "active" }])
    expect(schedules[0].transactions).toBeUndefined()
    await ok(customer.shopper.post(`${path}/card`, withCard))
    await ok(customer.shopper.post(`${path}/cancel`))
    await ok(customer.shopper.post(`${path}/cancel`))
    expect(await money.calls()).toEqual(["SALE", "SALE"])
    expect(await billsOf(cart)).toMatchObject([{ state: "cancelled", last4: "4444" }])
  })

  test("with no card to give has the cancellation left for the merchant", async () => {
    await store.simulator.behave({ periodicCancelNeedsCard: true })
    const customer = await store.newCustomer()
    const { order, schedule } = await subscribe({ customer })
    const cancel = (first_data) =>
      customer.shopper.post(`${OWN}/${schedule.id}/cancel`, { first_data })
    expect((await cancel({})).body.code).toBe("card_required")
    const reply = await cancel({ without_card: true })
    expect([reply.status, reply.body.schedule.state]).toEqual([202, "active"])
    await ok(money.answer((await money.entries(order))[0], "done"))
    expect((await ok(customer.shopper.get(OWN))).schedules).toMatchObject([
      { state: "canceled", next_date: null },
    ])
  })

  test("whose cancellation meets an outage has it sent later", async () => {
    const customer = await store.newCustomer()
    const { cart, schedule } = await subscribe({ customer })
    await store.simulator.stop()
    expect((await customer.shopper.post(`${OWN}/${schedule.id}/cancel`)).status).toBe(202)
    await store.simulator.resume()
    await money.sweep(GRACE)
    expect(await activeBills(cart)).toEqual([])
  })

  test("cannot test cards through the card route", async () => {
    await store.configure({ failed_attempts_per_cart: 2 })
    const customer = await store.newCustomer()
    const { schedule } = await subscribe({ customer })
    const first_data = { card: { ...CARD, number: "4000000000000002" } }
    const codes = []
    while (codes.length < 3)
      codes.push(
        (await customer.shopper.post(`${OWN}/${schedule.id}/card`, { first_data })).body.code,
      )
    expect(codes).toEqual(["declined", "declined", "too_many_attempts"])
  })
})

test("payments fall due as expected, and each one marked paid makes one order", async () => {
  await ok(setPlan("beans", { every: { count: 10, unit: "day" }, payments: 4 }))
  const variant = await store.variantId("beans")
  const { stock_locations } = await ok(store.admin.get("/admin/stock-locations"))
  const [{ product_id }] = await store.sql("select product_id from product_variant where id = $1", [
    variant,
  ])
  const variantPath = `/admin/products/${product_id}/variants/${variant}`
  await ok(store.admin.post(variantPath, { manage_inventory: true }))
  const [{ inventory_item_id }] = await store.sql(
    "select inventory_item_id from product_variant_inventory_item where variant_id = $1",
    [variant],
  )
  const level = { location_id: stock_locations[0].id, stocked_quantity: 9 }
  await ok(store.admin.post(`/admin/inventory-items/${inventory_item_id}/location-levels`, level))

  const { cart, schedule } = await subscribe({ items: { beans: 1 } })
  await pass(11 * DAY)
  await ok(
    store.admin.post(`${ADMIN}/schedules/${schedule.id}`, {
      amount: 40,
      first_data: { card: CARD },
    }),
  )
  await pass(30 * DAY)

  const due = await installmentsOf(schedule)
  const [{ payments }] = await billsOf(cart)
  expect(due.map((each) => [each.due_date, centsOf(each.amount), each.state])).toEqual(
    payments.map(({ date, cents }) => [date, cents, "expected"]),
  )
  expect(due.map(({ amount }) => amount)).toEqual([schedule.amount, "40.00", "40.00"])
  expect(await reread(schedule)).toMatchObject({ state: "finished", next_date: null })

  await money.calls()
  await ok(mark(due.slice(1), "failed"))
  await Promise.all([1, 2].map(() => ok(mark(due.slice(0, 2), "paid"))))
  expect((await mark(due, "failed")).body.code).toBe("already_paid")
  const marked = await installmentsOf(schedule)
  expect(marked.map(({ state }) => state)).toEqual(["paid", "paid", "failed"])
  expect((await reread(schedule)).state).toBe("past_due")
  expect(
    await store.sql(`select from "order" where metadata->>'first_data_schedule_id' = $1`, [
      schedule.id,
    ]),
  ).toHaveLength(2)
  expect(await money.calls()).toEqual([])

  for (const { order_id, amount } of marked.slice(0, 2)) {
    const order = await store.order(order_id)
    expect(await money.announcements(order)).toBe(1)
    expect(order).toMatchObject({
      payment_status: "captured",
      email: "shopper@example.com",
      shipping_address: { city: "Austin" },
    })
    expect([centsOf(order.total), await money.inMedusa(order)]).toEqual([
      centsOf(amount),
      centsOf(amount),
    ])
    await ok(
      store.admin.post(`/admin/orders/${order.id}/fulfillments`, {
        items: [{ id: order.items[0].id, quantity: 1 }],
      }),
    )
  }
  const [payment] = await money.payments({ id: marked[0].order_id })
  await ok(store.refund(payment, 5))
  expect(await store.simulator.orders(schedule.id)).toMatchObject([{ credited: 500 }])
  const found = await store.ledger({ q: schedule.id, operation: "credit" })
  expect(found).toMatchObject([{ amount: "5.00", schedule_id: schedule.id }])
  await money.sweep(GRACE)
  expect(await money.entries({ id: marked[0].order_id })).toEqual([])
})

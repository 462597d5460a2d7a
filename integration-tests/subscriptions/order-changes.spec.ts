import { ADDRESS, CARD, eventually, ok } from "../support"
import { centsOf, DAY, GRACE } from "../support/money"
import { agreeAndPay, billOf, change, goTo, HAWAII, installmentsOf, mark, money } from "./support"
import {
  ADMIN,
  eventsOf,
  logIn,
  NEW_CARD,
  OWN,
  readdress,
  reread,
  store,
  subscribe,
} from "./support"

async function edit(order, path, body) {
  const edits = `/admin/order-edits/${order.id}`
  await ok(store.admin.post("/admin/order-edits", { order_id: order.id }))
  await ok(store.admin.post(`${edits}/${path}`, body))
  await ok(store.admin.post(`${edits}/request`))
  await ok(store.admin.post(`${edits}/confirm`))
}
const setClubs = (order, quantity) => {
  const { id } = order.items.find(({ title }) => title === "Coffee Club")
  return edit(order, `items/item/${id}`, { quantity })
}
const onlyEntry = async (order) => {
  const entries = await money.entries(order)
  expect(entries).toHaveLength(1)
  return entries[0]
}
const WITHOUT_CARD = { first_data: { without_card: true } }

describe("a subscription follows its order", () => {
  test("an edit of its item's quantity is listed, and taking the item off cancels it", async () => {
    const { order, schedule } = await subscribe({ items: { "coffee-club": 2, mug: 1 } })
    await setClubs(order, 1)
    const entry = await onlyEntry(order)
    expect(entry).toMatchObject({ kind: "schedule_edited", amount: "25.99" })
    expect(await reread(schedule)).toMatchObject({ amount: "45.47", items: [{ quantity: 2 }] })
    await ok(money.answer(entry, "change"))
    await ok(money.answer(await onlyEntry(order), "done"))
    expect(await reread(schedule)).toMatchObject({
      title: "Coffee Club",
      amount: "25.99",
      items: [{ quantity: 1 }],
    })

    await setClubs(order, 0)
    expect([(await billOf(schedule)).state, await money.entries(order)]).toEqual(["cancelled", []])
  })

  test("a deleted customer's is listed if the gateway wants the card, and may be kept", async () => {
    await store.simulator.behave({ periodicCancelNeedsCard: true })
    const customer = await store.newCustomer()
    const { order, schedule } = await subscribe({ customer })
    await ok(store.admin.delete(`/admin/customers/${customer.id}`))
    await eventually(async () => {
      await money.sweep()
      expect((await onlyEntry(order)).message).toMatch(/was deleted/)
    })
    await ok(money.answer(await onlyEntry(order), "dismiss"))
    await money.sweep(GRACE)
    expect(await reread(schedule)).toMatchObject({ state: "active", request: null })
    expect(await money.entries(order)).toEqual([])
  })

  test("a full refund is listed with its choices, and a partial one is not", async () => {
    const { order, schedule } = await subscribe()
    const [payment] = await money.payments(order)
    await ok(store.capture(payment))
    await ok(store.refund(payment, 20))
    expect(await money.entries(order)).toEqual([])
    await ok(store.refund(payment, 5.99))
    const entry = await onlyEntry(order)
    expect(entry).toMatchObject({ kind: "schedule_refunded", actions: ["cancel", "dismiss"] })
    await ok(money.answer(entry, "cancel"))
    expect([(await billOf(schedule)).state, await money.entries(order)]).toEqual(["cancelled", []])
  })

  test("a plan's item that an edit adds is listed", async () => {
    const { order } = await store.placeOrder()
    const items = [{ variant_id: await store.variantId("coffee-club"), quantity: 1 }]
    await edit(order, "items", { items })
    expect(await onlyEntry(order)).toMatchObject({
      kind: "schedule_missing",
      message: expect.stringMatching(/^Coffee Club has a plan/),
    })
  })

  test("a new address is priced again, and later orders have its tax and shipping", async () => {
    const { order, schedule } = await subscribe()
    await ok(store.capture((await money.payments(order))[0]))
    // No other test has had this address quoted.
    const hilo = { ...HAWAII, city: "Hilo", postal_code: "96720" }
    await store.simulator.stop()
    await readdress(order, { shipping_address: hilo })
    // The first order's own tax is another entry.
    const own = () => listed(`order_id=${order.id}`)
    expect(await own()).toMatchObject([{ kind: "schedule_unpriced" }])
    await store.simulator.resume()
    await money.sweep(GRACE)
    expect(await own()).toMatchObject([{ kind: "schedule_repriced", amount: "33.00" }])

    await goTo(schedule.next_date)
    await money.sweep()
    const paid = await mark((await installmentsOf(schedule))[0], "paid")
    const later = await store.order(paid.order_id)
    expect(later).toMatchObject({ tax_total: 0, shipping_total: 15, shipping_address: hilo })
    expect(centsOf(later.total)).toBe(2599)

    await ok(change(schedule, { amount: 33, first_data: { card: CARD } }))
    expect(await own()).toEqual([])
    await readdress(order, { shipping_address: ADDRESS })
    expect(await own()).toMatchObject([{ kind: "schedule_repriced", amount: "25.99" }])
  })

  test("a card is sent with the present billing address, or with its own", async () => {
    const customer = await store.newCustomer()
    const { order, schedule } = await subscribe({ customer })
    const replace = async (body = {}) => {
      const first_data = { card: NEW_CARD }
      await ok(customer.shopper.post(`${OWN}/${schedule.id}/card`, { ...body, first_data }))
      return (await money.lastRequest("SALE")).billing.address1
    }
    await readdress(order, { billing_address: { ...ADDRESS, address_1: "7 Right Rd" } })
    expect(await replace()).toBe("7 Right Rd")
    expect(await replace({ billing_address: { ...HAWAII, address_1: "9 Own Way" } })).toBe(
      "9 Own Way",
    )
    expect(await replace()).toBe("9 Own Way")
    await readdress(order, { billing_address: { ...ADDRESS, address_1: "1 Last Ln" } })
    expect(await replace()).toBe("1 Last Ln")
    expect(await money.entries(order)).toEqual([])
  })

  test("changes that wait for the merchant add up, and one that is made leaves the rest", async () => {
    const { order, schedule } = await subscribe()
    await ok(change(schedule, { amount: 30, ...WITHOUT_CARD }))
    await ok(change(schedule, { every: { count: 2, unit: "month" }, ...WITHOUT_CARD }))
    expect((await onlyEntry(order)).message).toMatch(/to \$30\.00 every 2 months/)
    await ok(change(schedule, { amount: 31, first_data: { card: CARD } }))
    expect((await onlyEntry(order)).message).toMatch(/to \$31\.00 every 2 months/)
    await ok(money.answer(await onlyEntry(order), "done"))
    expect(await reread(schedule)).toMatchObject({ amount: "31.00", every: { count: 2 } })
  })

  test("a change and a cancellation on the day of a payment neither skip nor double it", async () => {
    const { schedule } = await subscribe()
    await goTo(schedule.next_date)
    await ok(change(schedule, { amount: 30, first_data: { card: CARD } }))
    const changed = await ok(change(schedule, { first_data: { card: NEW_CARD } }))
    await goTo(changed.schedule.next_date)
    await ok(store.admin.post(`/admin/first-data/schedules/${schedule.id}/cancel`))
    await goTo(changed.schedule.next_date, 40)
    await money.sweep()
    const expected = [
      [schedule.next_date, 2599],
      [changed.schedule.next_date, 3000],
    ]
    expect((await billOf(schedule)).payments.map(({ date, cents }) => [date, cents])).toEqual(
      expected,
    )
    const due = await installmentsOf(schedule)
    expect(due.map(({ due_date, amount }) => [due_date, centsOf(amount)])).toEqual(expected)
  })

  test("a card that would not last to the next payment is refused before any call", async () => {
    const [exp_year, exp_month] = money.now().toISOString().split("-").map(Number)
    await goTo(new Date(Date.UTC(exp_year, exp_month, 10)).toISOString().slice(0, 10))
    const now = money.now()
    const card = { ...CARD, exp_month: now.getUTCMonth() + 1, exp_year: now.getUTCFullYear() }
    const { schedule } = await subscribe()
    await money.calls()
    const cart = await store.newCart({ items: { "coffee-club": 1 } })
    for (const reply of [
      await agreeAndPay(cart, card),
      await change(schedule, { first_data: { card } }),
    ])
      expect([reply.status, reply.body.code]).toEqual([400, "card_expires_too_soon"])
    expect(await money.calls()).toEqual([])
  })
})

test("a customer's new address needs their agreement, and a refusal changes nothing", async () => {
  const [customer, stranger] = [await store.newCustomer(), await store.newCustomer()]
  const { order, schedule } = await subscribe({ customer })
  const post = (route, body, { shopper } = customer) =>
    shopper.post(`${OWN}/${schedule.id}/${route}`, body)
  const there = { shipping_address: HAWAII }
  const agreed = { ...there, expected_amount: "33.00" }
  for (const route of ["quote", "address"]) {
    expect((await post(route, there, stranger)).status).toBe(404)
    expect((await post(route, there, store)).status).toBe(401)
  }
  const fieldOf = async (wrong) =>
    (await post("address", { shipping_address: { ...HAWAII, ...wrong } })).body.errors[0].field
  expect(await fieldOf({ postal_code: "78701" })).toBe("shipping_address.postal_code")
  expect(await fieldOf({ country_code: "de" })).toBe("shipping_address.country_code")
  expect(await fieldOf({ address_2: CARD.number })).toBe("shipping_address.address_2")

  expect((await ok(post("quote", there))).quote).toEqual({ amount: "33.00" })
  expect((await post("address", there)).body.code).toBe("amount_changed")
  expect((await post("address", agreed)).body.code).toBe("card_required")
  const declined = { card: { ...CARD, number: "4000000000000002" } }
  expect((await post("address", { ...agreed, first_data: declined })).body.code).toBe("declined")
  expect(await reread(schedule)).toMatchObject({ shipping_address: ADDRESS, request: null })

  expect((await post("address", { ...agreed, ...WITHOUT_CARD })).status).toBe(202)
  expect((await onlyEntry(order)).message).toMatch(/to \$33\.00 .* The customer asked/)
  const back = { shipping_address: { ...ADDRESS, address_1: "5 Oak St" } }
  expect((await ok(post("address", back))).schedule).toMatchObject({ ...back, request: null })
  expect(await money.entries(order)).toEqual([])

  await ok(post("address", { ...agreed, first_data: { card: CARD } }))
  await readdress(order, { shipping_address: { ...ADDRESS, phone: "512-555-0142" } })
  expect(await reread(schedule)).toMatchObject({ amount: "33.00", ...there })
  expect([(await billOf(schedule)).cents, await money.entries(order)]).toEqual([3300, []])
})

const COLORADO = { ...ADDRESS, city: "Denver", province: "CO", postal_code: "80202" }
const FULLTAX = "fulltax: TX 8.25, AL 7.00, FL 7.00, NY 8.875, UT mun"
const setGatewayTax = (more = "") =>
  ok(store.simulator.control.post("/rules", { fulltax: FULLTAX + more }))

async function listed(query = "") {
  const { entries } = await ok(store.admin.get(`${ADMIN}/attention?limit=1000&${query}`))
  return entries.filter(({ kind }) => kind.startsWith("schedule_"))
}
/** A route notes its change just after its reply. */
const found = (count = 1) =>
  eventually(async () => {
    await money.sweep()
    const groups = (await listed()).filter(({ group }) => group)
    expect(groups).toHaveLength(count)
    return groups
  })
async function renewalsOf(schedule) {
  const orders = []
  for (const due of await installmentsOf(schedule))
    orders.push(await store.order((await mark(due, "paid")).order_id))
  return orders
}
const summary = ({ items, shipping_address, tax_total, total }) => [
  items[0].quantity,
  shipping_address.city,
  centsOf(tax_total),
  centsOf(total),
]
const fulfill = ({ id, items }) =>
  store.admin.post(`/admin/orders/${id}/fulfillments`, {
    items: [{ id: items[0].id, quantity: 1 }],
  })

/** A flat option beside the demo's calculated ones. */
async function newOption(name, amount) {
  const [ground] = await store.sql("select * from shipping_option where name = 'Ground'")
  const { shipping_option } = await ok(
    store.admin.post("/admin/shipping-options", {
      name,
      service_zone_id: ground.service_zone_id,
      shipping_profile_id: ground.shipping_profile_id,
      provider_id: ground.provider_id,
      data: ground.data,
      price_type: "flat",
      type: { label: name, code: name, description: name },
      prices: [{ currency_code: "usd", amount }],
    }),
  )
  return `/admin/shipping-options/${shipping_option.id}`
}

describe("a change of tax or shipping", () => {
  afterEach(() => setGatewayTax())

  test("at the gateway is one entry within a day, and is answered for one or for all", async () => {
    const [first, second, third] = [
      await subscribe({ address: COLORADO }),
      await subscribe({ address: COLORADO }),
      await subscribe({ address: COLORADO }),
    ]
    const texan = await subscribe()
    await money.sweep(GRACE)
    await setGatewayTax(", CO 8.81")
    await money.sweep(DAY)
    const [group] = await found()
    expect(group).toMatchObject({
      kind: "schedule_repriced",
      actions: ["change", "dismiss"],
      message: expect.stringMatching(/3 subscriptions.*Denver, CO.*\$26\.09.*\$24\.50/),
    })
    expect(await listed(`group=${group.group}`)).toMatchObject(Array(3).fill({ amount: "26.09" }))
    expect(await listed(`order_id=${texan.order.id}`)).toEqual([])
    expect((await money.answer(group, "cancel")).status).toBe(400)

    await ok(money.answer((await listed(`order_id=${first.order.id}`))[0], "dismiss"))
    expect(await found()).toMatchObject([
      { id: group.id, message: expect.stringMatching(/2 subscriptions/) },
    ])
    await store.simulator.behave({ periodicModifyNeedsCard: false })
    expect((await ok(money.answer(group, "change"))).entry.status).toBe("settled")
    const bills = await Promise.all([first, second, third].map((each) => billOf(each.schedule)))
    expect(bills.map(({ cents }) => cents)).toEqual([2450, 2609, 2609])

    // What was dismissed hides no later change, and stays dismissed itself.
    await setGatewayTax(", CO 9")
    await money.sweep(DAY)
    const [next] = await found()
    expect(next.message).toMatch(/3 subscriptions.*\$26\.12/)
    await ok(money.answer(next, "dismiss"))
    await money.sweep(DAY)
    await found(0)
  })

  test("in the admin is found at once, and so is its undoing", async () => {
    const option = await newOption("Post", 4)
    await subscribe({ shipping: "Post" })
    await money.sweep(GRACE)
    const comesTo = async (amount) => expect(await found()).toMatchObject([{ amount }])
    const setPrice = (amount) =>
      ok(store.admin.post(option, { prices: [{ currency_code: "usd", amount }] }))

    await setPrice(5)
    await comesTo("24.49")
    await setPrice(4)
    await found(0)

    await store.configure({ tax_source: "rule_files", fulltax: "fulltax: TX 10" })
    await comesTo("23.80")
    await store.configure({ tax_source: "gateway" })
    await found(0)

    const [{ id: tax_region_id }] = await store.sql(
      "select id from tax_region where country_code = 'us' and parent_id is null",
    )
    const [{ id }] = await store.sql("select id from product where handle = 'coffee-club'")
    const rules = [{ reference: "product", reference_id: id }]
    const override = { tax_region_id, name: "Food", code: "food", rate: 2, rules }
    const { tax_rate } = await ok(store.admin.post("/admin/tax-rates", override))
    await comesTo("22.36")
    await ok(store.admin.delete(`/admin/tax-rates/${tax_rate.id}`))
    await found(0)
  })

  test("that cannot be asked about is one entry, and holds up no order", async () => {
    const [{ schedule }] = [await subscribe(), await subscribe()]
    await money.sweep(GRACE)
    await goTo(schedule.next_date)
    await store.simulator.stop()
    expect(await found()).toMatchObject([{ kind: "schedule_unpriced" }])
    expect((await renewalsOf(schedule)).map(summary)).toEqual([[1, "Austin", 149, 2599]])
    await store.simulator.resume()
    await money.sweep(GRACE)
    await found(0)
  })
})

describe("a renewal's order is as on the day of its payment", () => {
  afterEach(() => setGatewayTax())

  /** Three payments, with a change on the day after each. */
  async function changedThrice() {
    const { order, schedule } = await subscribe({ items: { "coffee-club": 3 } })
    const afterPayment = async () => goTo((await reread(schedule)).next_date, 1)
    const accept = async () => {
      const [{ amount }] = await listed(`order_id=${order.id}`)
      await ok(change(schedule, { amount, first_data: { card: CARD } }))
    }
    await afterPayment()
    await setClubs(order, 1)
    await accept()
    await afterPayment()
    await readdress(order, { shipping_address: COLORADO })
    await accept()
    await afterPayment()
    return schedule
  }
  const ORDERS = [
    [3, "Austin", 446, 6496],
    [1, "Austin", 149, 2599],
    [1, "Denver", 0, 2450],
  ]

  test("after changes of quantity, address, price and tax", async () => {
    const schedule = await changedThrice()
    await ok(change(schedule, { amount: 30, first_data: { card: CARD } }))
    await setGatewayTax(", CO 10")
    await money.sweep(DAY)
    await goTo((await reread(schedule)).next_date)
    await money.sweep()
    expect((await installmentsOf(schedule))[0].title).toBe("3 × Coffee Club")
    expect((await renewalsOf(schedule)).map(summary)).toEqual([...ORDERS, [1, "Denver", 214, 3000]])
  })

  test("also where a release, which kept no versions, made the changes", async () => {
    const schedule = await changedThrice()
    await money.sweep()
    await store.sql("update first_data_schedule set versions = '[]' where id = $1", [schedule.id])
    await readdress({ id: schedule.order_id }, { shipping_address: HAWAII })
    expect((await renewalsOf(schedule)).map(summary)).toEqual(ORDERS)
  })
})

describe("a subscription that the gateway has given up on", () => {
  async function givenUp() {
    const customer = await store.newCustomer()
    const card = { ...CARD, number: "4000000000000341" }
    const { order, schedule } = await subscribe({ customer }, card)
    await ok(store.capture((await money.payments(order))[0]))
    await goTo(schedule.next_date, 4)
    await money.sweep()
    expect((await billOf(schedule)).state).toBe("failed")
    await mark((await installmentsOf(schedule))[0], "failed")
    await money.sweep()
    const shopper = await logIn(customer)
    const post = (route, body) => shopper.post(`${OWN}/${schedule.id}/${route}`, body)
    return { order, schedule, shopper, post }
  }
  const setPayments = async (payments) => {
    const plan = { every: { count: 1, unit: "month" }, payments }
    await ok(store.admin.post(`${ADMIN}/plans/${await store.variantId("coffee-club")}`, plan))
  }
  afterEach(() => setPayments(null))

  test("is past due for both sides, until it has a new card", async () => {
    const { order, schedule, shopper, post } = await givenUp()
    const missed_payment = { due_date: schedule.next_date, amount: "25.99" }
    const pastDue = [{ id: schedule.id, state: "past_due", missed_payment }]
    expect((await ok(shopper.get(OWN))).schedules).toMatchObject(pastDue)
    const list = await ok(store.admin.get(`${ADMIN}/schedules?state=past_due`))
    expect([list.schedules, await money.kinds(order)]).toMatchObject([
      pastDue,
      ["schedule_past_due"],
    ])
    await eventually(() =>
      expect(eventsOf(schedule).at(-1)).toMatchObject({
        type: "past_due",
        payment: missed_payment,
      }),
    )

    const replaced = await ok(post("card", { first_data: { card: NEW_CARD } }))
    expect(replaced.schedule).toMatchObject({ state: "active", missed_payment: null })
    expect([(await billOf(schedule)).state, await money.kinds(order)]).toEqual(["active", []])
  })

  test("is not finished while its last payment has failed, and a new card pays that once", async () => {
    await setPayments(2)
    const { schedule, post } = await givenUp()
    expect(await reread(schedule)).toMatchObject({ state: "past_due", next_date: null })
    const first_data = { card: NEW_CARD }
    expect((await change(schedule, { amount: 30, first_data })).body.code).toBe("schedule_ended")

    const { next_date } = (await ok(post("card", { first_data }))).schedule
    await goTo(next_date, 70)
    await money.sweep()
    const paid = (await billOf(schedule)).payments.filter(({ approved }) => approved)
    expect(paid).toMatchObject([{ date: next_date, cents: 2599 }])
    expect((await installmentsOf(schedule)).at(-1).due_date).toBe(next_date)
    expect((await reread(schedule)).state).toBe("finished")
  })
})

describe("a subscription goes on from what was stored, and is listed", () => {
  const move = async (customer, { id }) => {
    const shopper = await logIn(customer)
    const there = { shipping_address: HAWAII }
    const { amount } = (await ok(shopper.post(`${OWN}/${id}/quote`, there))).quote
    const agreed = { ...there, expected_amount: amount, first_data: { card: CARD } }
    return (await ok(shopper.post(`${OWN}/${id}/address`, agreed))).schedule.amount
  }

  test("when its shipping option is deleted, before or after an order is made", async () => {
    const option = await newOption("Courier", 9)
    const customer = await store.newCustomer()
    const { schedule } = await subscribe({ customer, shipping: "Courier" })
    await goTo(schedule.next_date)
    await money.sweep()
    const [before] = await renewalsOf(schedule)
    await ok(store.admin.delete(option))
    expect(await found()).toMatchObject([
      { kind: "schedule_discontinued", message: expect.stringMatching(/Courier has been deleted/) },
    ])
    expect(await move(customer, schedule)).toBe("27.00")
    await goTo((await reread(schedule)).next_date)
    await money.sweep()
    const [, after] = await renewalsOf(schedule)
    expect(after.shipping_methods).toMatchObject([{ name: "Courier", amount: 9 }])
    for (const order of [before, after]) await ok(fulfill(order))
  })

  // These leave the store without the two products.
  test.each([
    ["variant", "beans", (product, variant) => `${product}/variants/${variant}`],
    ["product", "kettle", (product) => product],
  ])("when its %s is deleted", async (_name, handle, pathOf) => {
    const variant = await store.variantId(handle)
    await ok(
      store.admin.post(`${ADMIN}/plans/${variant}`, {
        every: { count: 1, unit: "month" },
        payments: null,
      }),
    )
    const customer = await store.newCustomer()
    const { order, schedule } = await subscribe({ customer, items: { [handle]: 1 } })
    await subscribe({ items: { [handle]: 2 } })
    const [{ product_id, unit_price }] = order.items
    await ok(store.admin.delete(`/admin/products/${pathOf(product_id, variant)}`))
    expect(await found()).toMatchObject([
      { kind: "schedule_discontinued", message: expect.stringMatching(/2 subscriptions/) },
    ])
    expect(centsOf(await move(customer, schedule))).toBe(centsOf(unit_price) + 1500)
    await goTo(schedule.next_date)
    await money.sweep()
    const [renewal] = await renewalsOf(schedule)
    expect(renewal).toMatchObject({ shipping_total: 15, items: [{ variant_id: variant }] })
    await ok(fulfill(renewal))
  })
})

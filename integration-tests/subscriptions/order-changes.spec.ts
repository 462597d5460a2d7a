import { ADDRESS, CARD, eventually, ok } from "../support"
import { centsOf, GRACE } from "../support/money"
import { agreeAndPay, billOf, change, goTo, HAWAII, installmentsOf, mark, money } from "./support"
import { NEW_CARD, OWN, readdress, reread, store, subscribe } from "./support"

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
    expect(await money.kinds(order)).toEqual(["schedule_unpriced"])
    await store.simulator.resume()
    await money.sweep(GRACE)
    expect(await onlyEntry(order)).toMatchObject({ kind: "schedule_repriced", amount: "33.00" })

    await goTo(schedule.next_date)
    await money.sweep()
    const paid = await mark((await installmentsOf(schedule))[0], "paid")
    const later = await store.order(paid.order_id)
    expect(later).toMatchObject({ tax_total: 0, shipping_total: 15, shipping_address: hilo })
    expect(centsOf(later.total)).toBe(2599)

    await ok(change(schedule, { amount: 33, first_data: { card: CARD } }))
    expect(await money.entries(order)).toEqual([])
    await readdress(order, { shipping_address: ADDRESS })
    expect(await onlyEntry(order)).toMatchObject({ kind: "schedule_repriced", amount: "25.99" })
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

import { ADDRESS, CARD, eventually, ok } from "./support"
import { centsOf, DAY, GRACE, useMoneyStore } from "./support/money"
import { useOwnCode } from "./support/own-code"

const own = useOwnCode()
const { store, money } = useMoneyStore({ env: own.env })

const post = (path, body?) => ok(store.admin.post(`/admin/${path}`, body))
const live = async (order) => (await money.payments(order)).filter((each) => !each.canceled_at)
const dueOn = async ({ id }) =>
  (await ok(store.admin.get(`/admin/first-data/orders/${id}/payments`))).due
const takeCard = ({ id }) =>
  post(`first-data/orders/${id}/payments`, { channel: "phone", first_data: { card: CARD } })
const openEdit = ({ id }) => post("order-edits", { order_id: id })
const units = (order, quantity) => ({ items: [{ id: order.items[0].id, quantity }] })

/** Two bags at $29.22 and $6.50 of shipping: $64.93. */
async function place({ captured = false } = {}) {
  const placed = await store.placeOrder({ items: { beans: 2 } })
  if (captured) await ok(store.capture(placed.payment, placed.payment.amount))
  await money.calls()
  return placed
}

async function ship(order, quantity) {
  const path = `orders/${order.id}/fulfillments`
  const { order: made } = await post(`${path}?fields=fulfillments.id`, units(order, quantity))
  await post(`${path}/${made.fulfillments[0].id}/shipments`, units(order, quantity))
}

async function requestReturn(order) {
  const { return: made } = await post("returns", { order_id: order.id })
  await post(`returns/${made.id}/request-items`, units(order, 1))
  await post(`returns/${made.id}/request`)
  return made
}

async function expectSameCents(order, cents) {
  expect(await money.entries(order)).toEqual([])
  expect((await money.atGateway(order)).taken).toBe(cents)
  expect(await money.inMedusa(order)).toBe(cents)
  expect(centsOf((await store.order(order.id)).summary.transaction_total)).toBe(cents)
}

describe("an order with an open change", () => {
  test.each([
    ["edit", openEdit],
    [
      "transfer",
      async ({ id }) =>
        post(`orders/${id}/transfer`, { customer_id: (await store.newCustomer()).id }),
    ],
  ])("(%s) refuses a refund before the gateway, whoever asks", async (change, open) => {
    const { order, payment } = await place({ captured: true })
    await open(order)
    expect((await store.refund(payment, 20)).body).toMatchObject({
      code: "order_change_open",
      message: expect.stringContaining(`open ${change}. Confirm or cancel that first`),
    })
    const input = { payment_id: payment.id, amount: 20 }
    await expect(own.workflow("refundPaymentWorkflow", input)).rejects.toThrow(/Confirm or cancel/)
    await expect(own.workflow("cancelOrderWorkflow", { order_id: order.id })).rejects.toThrow()
    expect(await money.calls()).toEqual([])
  })

  test("still refunds what it owes its customer", async () => {
    const { order, payment } = await place({ captured: true })
    await ok(money.edit(order, 1))
    await openEdit(order)
    await ok(store.refund(payment, 29.21))
    await expectSameCents(order, 3572)
  })

  test("is neither canceled nor voided, whoever asks", async () => {
    const { order, payment } = await place()
    await openEdit(order)
    for (const id of [order.id, order.id.replace("_", "%5f")]) {
      expect((await money.cancel({ id })).body.code).toBe("order_change_open")
    }
    await expect(own.workflow("cancelOrderWorkflow", { order_id: order.id })).rejects.toThrow()
    expect(await money.calls()).toEqual([])
    await ok(store.capture(payment, payment.amount))
  })
})

test("a refund that Medusa fails after is admitted to, not repeated, and recorded", async () => {
  const { order, payment } = await place({ captured: true })
  await store.simulator.fault("stall", "CREDIT")
  const refunding = store.refund(payment, 20)
  await money.untilReceived("CREDIT")
  await own.workflow("beginOrderEditOrderWorkflow", { order_id: order.id })
  await store.simulator.release()
  expect((await refunding).body.message).toMatch(
    /has made the refund of \$20\.00, so do not repeat/,
  )

  await ok(store.admin.delete(`/admin/order-edits/${order.id}`))
  expect((await store.refund(payment, 20)).body.code).toBe("not_recorded")
  await money.sweep(GRACE)
  expect(await money.calls()).toEqual(["CREDIT"])
  await expectSameCents(order, 4493)
})

test("a refund that an earlier version booked at another's amount is put right", async () => {
  const { order, payment } = await place({ captured: true })
  await ok(money.edit(order, 1))
  await ok(store.refund(payment, 29.22))
  await own.run(
    async ({ container }, { order_id, payment_id }) => {
      const { refunds } = await container
        .resolve("payment")
        .refundPayment({ payment_id, amount: 10 })
      const reference_id = refunds.find(({ amount }) => amount === 10).id
      const wrong = { order_id, reference_id, reference: "refund", currency_code: "usd" }
      await container.resolve("order").addOrderTransactions({ ...wrong, amount: -29.22 })
    },
    { order_id: order.id, payment_id: payment.id },
  )
  expect((await dueOn(order)).amount).toBe("0.00")
  await money.sweep(GRACE)
  await expectSameCents(order, 2571)
  expect(await money.kinds(order, "settled")).toEqual(["not_recorded"])
  expect((await dueOn(order)).amount).toBe("0.00")
})

describe("a hold's payment carries what the order is owed", () => {
  test("after a return is requested and canceled", async () => {
    const { order } = await place()
    await ship(order, 2)
    const { id } = await requestReturn(order)
    expect(centsOf((await live(order))[0].amount)).toBe(3572)
    await post(`returns/${id}/cancel`)
    await ok(store.capture((await live(order))[0]))
    await expectSameCents(order, 6493)
    expect((await store.order(order.id)).payment_status).toBe("captured")
  })

  test("when no route or event told us, by refusing the capture of an outdated amount", async () => {
    const { order } = await place()
    await ship(order, 2)
    const { id } = await requestReturn(order)
    await own.workflow("cancelReturnWorkflow", { return_id: id })
    const [payment] = await live(order)
    expect((await store.capture(payment)).body.code).toBe("amount_changed")
    await ok(store.capture(payment))
    await expectSameCents(order, 6493)
  })

  test("after a credit line, and a hold that is not needed at all is listed", async () => {
    const { order } = await place()
    const credit = (amount) =>
      post(`orders/${order.id}/credit-lines`, { amount, reference: "goodwill", reference_id: "1" })
    await credit(10)
    const [payment] = await live(order)
    expect(centsOf(payment.amount)).toBe(5493)
    await credit(54.93)
    expect((await store.capture(payment)).body.code).toBe("amount_changed")

    const [entry] = await money.entries(order)
    expect(entry.kind).toBe("hold_not_needed")
    await ok(money.answer(entry, "void"))
    expect(await money.calls()).toEqual(["VOID"])
    expect([await live(order), await money.entries(order)]).toEqual([[], []])
  })

  test("after an edit by the store's own order.placed subscriber", async () => {
    await own.run(
      async ({ container, flows }, variant_id) => {
        const gift = async ({ data: { id: order_id } }) => {
          container.resolve("event_bus").unsubscribe("order.placed", gift, { subscriberId: "gift" })
          const run = (name, more?) => flows[name](container).run({ input: { order_id, ...more } })
          await run("beginOrderEditOrderWorkflow")
          const items = [{ variant_id, quantity: 1, unit_price: 0 }]
          await run("orderEditAddNewItemWorkflow", { items })
          await run("confirmOrderEditRequestWorkflow")
        }
        container.resolve("event_bus").subscribe("order.placed", gift, { subscriberId: "gift" })
      },
      await store.variantId("filters"),
    )
    const { order } = await store.placeOrder({ items: { beans: 2 } })
    await eventually(async () => (await money.payments(order)).some((each) => each.canceled_at))
    await ok(store.capture((await live(order))[0]))
    expect(await money.calls()).toEqual(["PREAUTH", "POSTAUTH"])
    await expectSameCents(order, 6493)
  })
})

test("with capture on fulfillment, editing out what had not shipped captures the rest", async () => {
  await store.configure({ capture_on_fulfillment: true })
  const { order } = await place()
  await ship(order, 1)
  expect(await money.calls()).toEqual([])
  await ok(money.edit(order, 1))
  await expectSameCents(order, 3572)
})

describe("an order that is owed money can be paid", () => {
  test("when the gateway has lost its hold", async () => {
    const { order, payment } = await place()
    const text = "SGS-005002: No approved authorization found."
    await store.simulator.fault("error", "POSTAUTH", { text })
    expect((await store.capture(payment)).body.code).toBe("no_authorization")
    expect(await money.entries(order)).toMatchObject([
      { kind: "hold_lost", next_steps: ["take_payment"] },
    ])
    await takeCard(order)
    await ok(store.capture((await live(order))[0]))
    expect(await money.calls()).toEqual(["POSTAUTH!", "PREAUTH", "POSTAUTH"])
    await expectSameCents(order, 6493)
  })

  test("in place of a payment of Medusa's system provider", async () => {
    const { order } = await store.placeOrder({ items: { beans: 2 }, provider: "pp_system_default" })
    expect(await dueOn(order)).toMatchObject({ amount: "64.93", replaces_manual: true })
    await takeCard(order)
    const payments = await live(order)
    expect(payments).toMatchObject([{ provider_id: "pp_first-data_card" }])
    await ok(store.capture(payments[0]))
    await expectSameCents(order, 6493)
    expect((await store.order(order.id)).payment_status).toBe("captured")
  })

  test("by a link, which gives the order's id only once it is paid", async () => {
    const { order } = await place({ captured: true })
    await ok(money.edit(order, 3))
    const { payment_collection_id } = await dueOn(order)
    expect(await money.checkout({ payment_collection_id })).toMatchObject({ order: null })
    const path = `/store/first-data/payment-collections/${payment_collection_id}/pay`
    await ok(store.shopper.post(path, { first_data: { card: CARD } }))
    expect((await money.checkout({ payment_collection_id })).order.id).toBe(order.id)
  })
})

describe("an earlier payment link", () => {
  const asked = async (id) => (await money.checkout({ payment_collection_id: id })).amount
  const payLink = (id, expected_total?) =>
    store.shopper.post(`/store/first-data/payment-collections/${id}/pay`, {
      first_data: { card: CARD, expected_total },
    })
  const linkFor = async ({ id }, amount) =>
    (await post("payment-collections", { order_id: id, amount })).payment_collection.id

  /** An order that an edit has raised from $64.93, with the link for the difference. */
  async function raised(quantity, options?) {
    const { order, payment } = await place(options)
    await ok(money.edit(order, quantity))
    return { order, payment, link: (await dueOn(order)).payment_collection_id }
  }

  async function expectPays(order, link, amount) {
    expect(await asked(link)).toBe(amount)
    await ok(payLink(link, amount))
    expect(await money.checkout({ payment_collection_id: link })).toMatchObject({ status: "paid" })
    expect((await payLink(link)).body.code).toBe("nothing_due")
    expect((await dueOn(order)).outstanding).toBe("0.00")
  }

  // A capture keeps the fraction of a cent that a hold has lost.
  test.each([
    [true, "58.43"],
    [false, "58.44"],
  ])("follows a return and its cancellation (captured: %s)", async (captured, owed) => {
    const { order, link } = await raised(4, { captured })
    await ship(order, 4)
    const { id } = await requestReturn(order)
    expect(await asked(link)).toBe("29.22")
    await post(`returns/${id}/cancel`)
    expect((await payLink(link, "29.22")).body.code).toBe("total_changed")
    await expectPays(order, link, owed)
  })

  test.each(["claims", "exchanges"])("follows %s and their cancellation", async (changes) => {
    const { order, link } = await raised(3, { captured: true })
    await ship(order, 3)
    const body = { order_id: order.id, ...(changes === "claims" && { type: "replace" }) }
    const { claim, exchange } = await post(changes, body)
    const path = `${changes}/${(claim ?? exchange).id}`
    await post(`${path}/inbound/items`, units(order, 1))
    const items = [{ variant_id: await store.variantId("guide"), quantity: 1 }]
    await post(`${path}/outbound/items`, { items })
    await post(`${path}/request`)
    expect(await asked(link)).toBe("10.83")
    await post(`${path}/cancel`)
    await expectPays(order, link, "29.22")
  })

  test("outlives its collection, which an edit replaces, and has nothing to ask after one", async () => {
    const { order, link } = await raised(3)
    expect((await dueOn(order)).payment_link).toBe(
      `${store.url}/shop/#/payment-collection/${link}?order_id=${order.id}`,
    )
    await ok(money.edit(order, 2))
    expect(await money.checkout({ payment_collection_id: link })).toMatchObject({ status: "paid" })
    await ok(money.edit(order, 4))
    await expectPays(order, link, "58.44")
    await ok(money.edit(order, 5))
    await expectPays(order, link, "29.21")
  })

  test("for a part stays so, and paid, until the order changes", async () => {
    const { order, link } = await raised(3, { captured: true })
    const part = await linkFor(order, 10)
    expect(await dueOn(order)).toMatchObject({ amount: "10.00", outstanding: "29.22" })
    await ok(payLink(part, "10.00"))
    expect((await payLink(part)).body.code).toBe("nothing_due")
    expect([await asked(part), await asked(link)]).toEqual(["0.00", "19.22"])
    await ok(money.edit(order, 4))
    await expectPays(order, part, "48.43")
  })

  test("takes in what a capture of a part has released", async () => {
    const { order, link } = await raised(3, { captured: true })
    await ok(payLink(await linkFor(order, 10)))
    const rest = await linkFor(order, 19.22)
    await ok(store.capture((await live(order)).at(-1), 4))
    expect(await asked(link)).toBe("25.22")
    await expectPays(order, rest, "25.22")
  })

  test("takes nothing for a canceled order", async () => {
    const { order, link } = await raised(3)
    await ok(money.cancel(order))
    await money.calls()
    const { body } = await store.shopper.get(
      `/store/first-data/checkout?payment_collection_id=${link}`,
    )
    expect(body.message).toMatch(/has been canceled/)
    expect((await payLink(link)).body.code).toBe("nothing_due")
    expect(await money.calls()).toEqual([])
  })
})

test("an order's view offers no capture or refund beyond what is due", async () => {
  const view = ({ id }) => ok(store.admin.get(`/admin/first-data/orders/${id}`))
  const { order } = await place()
  await ship(order, 2)
  const { id } = await requestReturn(order)
  expect(await view(order)).toMatchObject({
    totals: { authorized: "64.93", captured: "0.00" },
    charges: [{ capturable: "35.72" }],
  })
  await post(`returns/${id}/cancel`)
  await ok(store.capture((await live(order))[0]))
  expect((await view(order)).overpaid).toBe("0.00")
  await requestReturn(order)
  expect(await view(order)).toMatchObject({
    totals: { authorized: "0.00", captured: "64.93", refunded: "0.00" },
    overpaid: "29.21",
  })

  const { order: unneeded } = await place()
  const credit = { amount: 64.93, reference: "goodwill", reference_id: "1" }
  await post(`orders/${unneeded.id}/credit-lines`, credit)
  expect((await view(unneeded)).charges).toMatchObject([{ status: "authorized", capturable: null }])
})

describe("deleting a draft", () => {
  async function paidDraft() {
    const { regions } = await ok(store.admin.get("/admin/regions"))
    const { draft_order } = await post("draft-orders", {
      email: "caller@example.com",
      region_id: regions[0].id,
      shipping_address: ADDRESS,
      items: [{ variant_id: await store.variantId("grinder"), quantity: 2 }],
    })
    await takeCard(draft_order)
    return draft_order
  }
  const remove = ({ id }) => store.admin.delete(`/admin/draft-orders/${id}`)

  test("voids its hold", async () => {
    await ok(remove(await paidDraft()))
    expect(await money.calls()).toEqual(["PREAUTH", "VOID"])
  })

  test("is refused after a Sale, which the daily sync lists if other code deletes it", async () => {
    await store.configure({ capture: "automatic" })
    const draft = await paidDraft()
    for (const id of [draft.id, draft.id.replace("_", "%5F"), `%6F${draft.id.slice(1)}/`]) {
      expect((await remove({ id })).body.code).toBe("draft_is_paid")
    }
    await money.sweep(GRACE)
    await own.workflow("deleteDraftOrdersWorkflow", { order_ids: [draft.id] })
    await money.sweep(DAY)
    expect(await money.entries(draft)).toMatchObject([
      { kind: "approval_without_order", amount: "216.50" },
    ])
    expect(await money.calls()).toEqual(["SALE"])
  })
})

test("another provider's session data is none of our business", async () => {
  const { payment_collection } = await store.newCart({ provider: "pp_system_default" })
  const path = `/store/payment-collections/${payment_collection.id}/payment-sessions`
  const data = { track: true, pan: "ABCDE1234F", iban: "DE89 3704 0044 0532 0130 00" }
  const made = await ok(store.shopper.post(path, { provider_id: "pp_system_default", data }))
  const [session] = made.payment_collection.payment_sessions
  expect(session.data).toMatchObject(data)
  await ok(store.shopper.post(`${path}/${session.id}`, { client_data: data }))
})

test("a capture reads its order twice, by Medusa's route or from the open holds", async () => {
  await own.run(async ({ container }) => {
    const query = container.resolve("query")
    const graph = query.graph
    query.graph = (request, ...rest) => {
      const isSnapshot = request.entity === "order" && request.fields.includes("canceled_at")
      if (isSnapshot) globalThis.orderReads.push(request.filters.id)
      return graph.call(query, request, ...rest)
    }
    globalThis.orderReads = []
  })
  const readsOf = ({ id }) =>
    own.run(async (_, id) => globalThis.orderReads.filter((each) => each === id).length, id)
  const [first, second] = [await store.placeOrder(), await store.placeOrder()]
  const [hold] = await store.ledger({ order_id: second.order.id })
  const before = [await readsOf(first.order), await readsOf(second.order)]
  await ok(store.capture(first.payment))
  await ok(store.admin.post(`/admin/first-data/holds/${hold.id}/capture`, {}))
  expect([await readsOf(first.order), await readsOf(second.order)]).toEqual(
    before.map((n) => n + 2),
  )
})

import { idsMadeBetween } from "../src/internals"
import { eventually, ok } from "./support"
import { centsOf, DAY, GRACE, MINUTE, useMoneyStore } from "./support/money"

const { store, money } = useMoneyStore()

/** Answers the one open entry, and makes sure that the answer called no gateway. */
async function answerOnly(about, kind, action) {
  const entries = await money.entries(about)
  expect(entries.map((entry) => entry.kind)).toEqual([kind])
  await money.calls()
  await ok(money.answer(entries[0], action, "Looked it up."))
  expect(await money.calls()).toEqual([])
  return entries[0]
}

async function expectAgreed(order, cents) {
  await money.sweep(GRACE)
  expect(await money.entries(order)).toEqual([])
  expect((await money.atGateway(order)).taken).toBe(cents)
  expect(await money.inMedusa(order)).toBe(cents)
  const { summary } = await store.order(order.id)
  expect(centsOf(summary.transaction_total)).toBe(cents)
}

async function placeCaptured(amount = 20) {
  const placed = await store.placeOrder({ items: { mug: 2 } })
  await ok(store.capture(placed.payment, amount))
  return placed
}

describe("an unknown authorization", () => {
  test("is voided, and the shopper may try again", async () => {
    const cart = await store.newCart()
    await store.simulator.fault("drop-after", "PREAUTH")
    expect((await ok(store.pay(cart))).error.message).toMatch(/try again/)
    await ok(store.pay(cart))
    expect(await money.calls()).toEqual(["PREAUTH", "VOID", "PREAUTH"])
    expect((await money.atGateway(cart)).held).toBe(centsOf(cart.total))
    expect(await money.entries(cart)).toEqual([])
  })

  test("stays listed when there was nothing to void, and is asked about once more", async () => {
    const cart = await store.newCart()
    await store.simulator.fault("drop-before", "PREAUTH")
    await ok(store.pay(cart))
    for (const wait of [GRACE, GRACE, GRACE]) await money.sweep(wait)
    expect(await money.calls()).toEqual(["PREAUTH!", "VOID!", "VOID!"])
    await answerOnly(cart, "unknown_outcome", "did_not")
    expect(await money.entries(cart)).toEqual([])
  })

  test("that arrives after its Void is voided later", async () => {
    const cart = await store.newCart()
    await store.simulator.fault("drop-after", "PREAUTH")
    await store.simulator.fault("error", "VOID", {
      text: "SGS-005002: No transaction to void found.",
    })
    await ok(store.pay(cart))
    await money.sweep(GRACE)
    expect(await money.atGateway(cart)).toEqual({ held: 0, taken: 0 })
    expect(await money.kinds(cart, "settled")).toEqual(["unknown_outcome"])
  })
})

describe("an unknown Sale whose Void is lost too", () => {
  async function payUnknown(fault) {
    await store.configure({ capture: "automatic" })
    const cart = await store.newCart()
    await store.simulator.fault(fault, "SALE")
    await store.simulator.fault("drop-before", "VOID")
    expect((await ok(store.pay(cart))).error.message).toMatch(/do not pay again/)
    await money.calls()
    return cart
  }

  test("blocks the cart until the merchant says that it did not go through", async () => {
    const cart = await payUnknown("drop-before")
    expect((await ok(store.pay(cart))).error.message).toMatch(/do not pay again/)
    expect((await money.checkout({ cart_id: cart.id })).status).toBe("unconfirmed")
    const [sale] = await money.entries(cart)
    expect(sale).toMatchObject({
      order_display_id: null,
      customer: { name: "Jane Doe", email: cart.email },
    })
    expect(sale.transaction).toMatchObject({
      operation: "sale",
      last4: "1111",
      gateway_order_id: expect.any(String),
    })
    expect((await money.answer(sale, "dismiss")).body.code).toBe("wrong_action")
    expect((await money.answer(sale, "did_not")).body.code).toBe("too_early")

    await money.sweep(GRACE)
    await ok(money.answer(sale, "did_not"))
    expect(await money.calls()).toEqual([])
    expect((await ok(store.pay(cart))).type).toBe("order")
    expect((await money.answer(sale, "went_through")).body.code).toBe("entry_closed")
  })

  test("becomes an order when the merchant says that it went through", async () => {
    const cart = await payUnknown("drop-after")
    await money.travel(GRACE)
    const [sale, voiding] = await money.entries(cart)
    await ok(money.answer(sale, "went_through"))
    await ok(money.answer(voiding, "did_not"))
    expect(await money.calls()).toEqual([])
    const [order] = await money.ordersOf(cart)
    await expectAgreed(order, centsOf(cart.total))
  })
})

describe("an unknown capture", () => {
  async function captureUnknown(fault) {
    const placed = await store.placeOrder({ items: { mug: 2 } })
    await store.simulator.fault(fault, "POSTAUTH")
    expect((await store.capture(placed.payment, 20)).body.message).toMatch(/Needs attention/)
    await money.travel(MINUTE)
    return placed
  }

  test("is never sent again, and is recorded when it went through", async () => {
    const { order, payment } = await captureUnknown("drop-after")
    expect((await store.capture(payment, 20)).body.code).toBe("unknown_outcome")
    await money.sweep(GRACE)
    expect(await money.calls()).toEqual(["PREAUTH", "POSTAUTH"])
    const { totals } = await ok(store.admin.get(`/admin/first-data/orders/${order.id}`))
    expect(totals).toMatchObject({ captured: "0.00", unknown: "20.00" })

    const entry = await answerOnly(order, "unknown_outcome", "went_through")
    expect(await money.entries(order, "settled")).toMatchObject([
      { id: entry.id, closed_by: expect.stringMatching(/^user_/), note: "Looked it up." },
    ])
    await expectAgreed(order, 2000)
    expect((await store.ledger({ order_id: order.id })).at(-1)).toMatchObject({
      id: entry.transaction.id,
      outcome: "approved",
      resolved_by: expect.stringMatching(/^user_/),
      resolution_note: "Looked it up.",
    })
  })

  test("can be made again when it did not", async () => {
    const { order, payment } = await captureUnknown("drop-before")
    await answerOnly(order, "unknown_outcome", "did_not")
    await ok(store.capture(payment, 15))
    await expectAgreed(order, 1500)
  })

  test("is told in Medusa's feed, once", async () => {
    const { order } = await captureUnknown("http-500")
    await money.sweep()
    const [entry] = await money.entries(order)
    const told = "select data from notification where channel = 'feed' and idempotency_key = $1"
    await eventually(async () =>
      expect(await store.sql(told, [entry.id])).toMatchObject([
        {
          data: {
            title: expect.stringContaining(`#${order.display_id} `),
            description: entry.message,
          },
        },
      ]),
    )
  })

  test("on an order that was canceled meanwhile is recorded, and then listed to be paid back", async () => {
    const { order } = await captureUnknown("drop-after")
    await ok(money.cancel(order))
    await answerOnly(order, "unknown_outcome", "went_through")
    const [entry] = await money.entries(order)
    expect(entry).toMatchObject({ kind: "reversal_failed", amount: "20.00" })
    await ok(money.answer(entry, "retry"))
    await expectAgreed(order, 0)
  })
})

describe("an unknown refund", () => {
  test("is recorded under its own key when it went through", async () => {
    const { order, payment } = await placeCaptured()
    const before = (await store.order(order.id)).summary.pending_difference
    const refund = () =>
      store.admin.post(`/admin/payments/${payment.id}/refund`, {
        amount: 5,
        idempotency_key: "k1",
        note: "Chipped",
      })
    await store.simulator.fault("garbage", "CREDIT")
    expect((await refund()).status).toBe(400)
    expect((await refund()).body.code).toBe("unknown_outcome")
    await answerOnly(order, "unknown_outcome", "went_through")
    await ok(refund())
    expect(await money.calls()).toEqual([])
    await expectAgreed(order, 1500)
    expect((await money.payments(order))[0].refunds).toMatchObject([{ note: "Chipped" }])
    expect((await store.order(order.id)).summary.pending_difference).toBeCloseTo(before)
  })

  test("without a key is recorded too, once, when two admins answer at once", async () => {
    const { order, payment } = await placeCaptured()
    await store.simulator.fault("drop-after", "CREDIT")
    await store.refund(payment, 5)
    const [entry] = await money.entries(order)
    const replies = await Promise.all([1, 2].map(() => money.answer(entry, "went_through")))
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 400])
    await expectAgreed(order, 1500)
  })
})

describe("an order that Medusa cancels though the gateway is down", () => {
  async function cancelInOutage(order) {
    await store.simulator.stop()
    await ok(money.cancel(order))
    await eventually(async () => expect(await money.kinds(order)).toEqual(["reversal_failed"]))
    await store.simulator.resume()
    await money.calls()
  }

  test("has its hold voided by the scheduled check", async () => {
    const { order } = await store.placeOrder()
    await cancelInOutage(order)
    await money.sweep(GRACE)
    expect(await money.calls()).toEqual(["VOID"])
    await expectAgreed(order, 0)
    expect((await money.payments(order))[0].canceled_at).not.toBeNull()
  })

  test("is refunded only at the merchant's word, who may have done it by hand", async () => {
    const { order } = await placeCaptured()
    await cancelInOutage(order)
    await money.sweep(GRACE)
    expect(await money.calls()).toEqual([])
    await ok(money.answer((await money.entries(order))[0], "retry"))
    expect(await money.calls()).toEqual(["CREDIT"])
    await expectAgreed(order, 0)
    expect((await store.order(order.id)).payment_collections[0].status).toBe("canceled")
  })

  test("stays off the list once dismissed", async () => {
    const { order } = await placeCaptured()
    await cancelInOutage(order)
    await answerOnly(order, "reversal_failed", "dismiss")
    await money.sweep(GRACE)
    expect(await money.entries(order)).toEqual([])
    expect(await money.entries(order, "dismissed")).toMatchObject([{ note: "Looked it up." }])
  })
})

describe("a record that never reached the gateway", () => {
  /** What Medusa commits before it calls the provider. */
  const insert = (table, payment, amount, extra = {}) => {
    const id = idsMadeBetween(table, money.now(), money.now()).$gte + payment.id.slice(-16)
    const row = {
      id,
      payment_id: payment.id,
      amount,
      raw_amount: { value: String(amount), precision: 20 },
      created_at: money.now(),
      ...extra,
    }
    const slots = Object.keys(row).map((_, at) => `$${at + 1}`)
    return store.sql(
      `insert into ${table} (${Object.keys(row)}) values (${slots})`,
      Object.values(row),
    )
  }

  test("is listed, and a removed capture can be made again", async () => {
    const { cart, order, payment } = await store.placeOrder()
    await money.sweep(GRACE)
    await insert("capture", payment, payment.amount)
    await money.sweep(GRACE)
    await answerOnly(order, "never_sent", "remove")
    await ok(store.capture(payment, payment.amount))
    await expectAgreed(order, centsOf(cart.total))
  })

  test("is listed if it is a refund", async () => {
    const { order, payment } = await placeCaptured()
    await insert("refund", payment, 5, { status: "pending" })
    await money.sweep(GRACE)
    await answerOnly(order, "never_sent", "remove")
    await expectAgreed(order, 2000)
  })
})

test("an automatic capture that fails is listed, and can be tried again", async () => {
  await store.configure({ capture_on_fulfillment: true })
  const { cart, order } = await store.placeOrder()
  await store.simulator.fault("decline", "POSTAUTH")
  await ok(
    store.admin.post(`/admin/orders/${order.id}/fulfillments`, {
      items: [{ id: order.items[0].id, quantity: 1 }],
    }),
  )
  await eventually(async () => expect(await money.kinds(order)).toEqual(["capture_failed"]))
  await ok(money.answer((await money.entries(order))[0], "retry"))
  await expectAgreed(order, centsOf(cart.total))
})

test("a capture of a part that failed says what another try takes", async () => {
  const { order, payment } = await store.placeOrder({ items: { mug: 2 } })
  await store.simulator.fault("decline", "POSTAUTH")
  await store.capture(payment, 20)
  expect(await money.entries(order)).toMatchObject([
    { amount: "34.62", message: expect.stringMatching(/\$20\.00 failed.*again captures \$34\.62/) },
  ])
})

describe("a flagged hold", () => {
  async function placeFlagged() {
    await store.configure({ on_card_code_mismatch: "flag" })
    const { order } = await store.placeOrder({ items: { mug: 2 }, card: { code: "999" } })
    await money.sweep(GRACE)
    await money.calls()
    return { order, entry: (await money.entries(order))[0] }
  }

  test("names its order and customer, and is captured for the amount that the merchant saw", async () => {
    const { order, entry } = await placeFlagged()
    expect(entry).toMatchObject({
      order_display_id: order.display_id,
      customer: { name: "Jane Doe", email: expect.stringContaining("@") },
      actions: ["capture", "void", "dismiss"],
      next_steps: ["cancel_order"],
    })
    await ok(money.edit(order, 1))
    const capture = (expected_amount) =>
      store.admin.post(`/admin/first-data/attention/${entry.id}`, {
        action: "capture",
        expected_amount,
      })
    expect((await capture(entry.amount)).body.code).toBe("total_changed")
    expect((await money.entries(order))[0].message).toContain("the $20.56 that the order owes")
    expect((await ok(capture("20.56"))).entry).toMatchObject({
      status: "settled",
      closed_by: expect.stringMatching(/^user_/),
    })
    await expectAgreed(order, 2056)
  })

  test("is voided, and its order then asks for another payment", async () => {
    const { order, entry } = await placeFlagged()
    await ok(money.answer(entry, "void"))
    expect(await money.calls()).toEqual(["VOID"])
    expect(await money.entries(order)).toMatchObject([
      { kind: "order_without_payment", next_steps: ["take_payment", "cancel_order"] },
    ])
  })
})

test("a difference that nothing explains is listed", async () => {
  const { order, payment } = await placeCaptured()
  await store.sql(
    `update capture set amount = 19, raw_amount = '{"value":"19","precision":20}' where payment_id = $1`,
    [payment.id],
  )
  await money.sweep(GRACE)
  expect(await money.entries(order)).toMatchObject([{ kind: "books_differ", amount: "1.00" }])
})

test("the routes need an admin and refuse what they cannot use", async () => {
  const path = "/admin/first-data/attention"
  expect((await store.anonymous.get(path)).status).toBe(401)
  expect((await store.anonymous.post(`${path}/check`)).status).toBe(401)
  expect((await store.admin.get(`${path}?status=shut`)).body.errors).toMatchObject([
    { field: "status.0" },
  ])
  expect((await money.answer({ id: "fdatt_none" }, "dismiss")).status).toBe(404)
  expect(
    (await money.answer({ id: "fdatt_none" }, "dismiss", "card 4111 1111 1111 1111")).body.errors,
  ).toMatchObject([{ field: "note" }])
})

test("an authorization is listed as its 7 days run out, until it is captured", async () => {
  const { cart, order } = await store.placeOrder()
  await money.sweep(3.5 * DAY)
  expect(await money.entries(order)).toEqual([])
  await money.sweep(2 * DAY)
  expect(await money.entries(order)).toMatchObject([
    {
      kind: "authorization_expiring",
      message: expect.stringMatching(/has 2 days left/),
      at_risk: false,
    },
  ])
  await money.sweep(6 * DAY)
  expect(await money.entries(order)).toMatchObject([
    { message: expect.stringMatching(/over 7 days old.*can still be captured/), at_risk: true },
  ])
  const { charges } = await ok(store.admin.get(`/admin/first-data/orders/${order.id}`))
  expect(charges).toMatchObject([{ days_left: 0, at_risk: true }])
  await ok(money.answer((await money.entries(order))[0], "capture"))
  await expectAgreed(order, centsOf(cart.total))
})

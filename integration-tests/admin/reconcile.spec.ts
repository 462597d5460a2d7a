import { parse } from "csv-parse/sync"
import type { Json } from "../../demo/http/client"
import { CARD, describeWithChromium, eventually, ok, useBrowser } from "../support"
import { centsOf, CHECK, DAY, GRACE, useMoneyStore } from "../support/money"
import { button, choose, inspect, openDrawer, section, sees, submit } from "./panel"

const ROUTES = "/admin/first-data"
const { store, money } = useMoneyStore({ admin: true })

const report = async () => (await store.simulator.control.get("/report")).text
const send = (text, body = {}) =>
  store.admin.post(`${ROUTES}/reports`, {
    content: Buffer.from(text).toString("base64"),
    apply: false,
    ...body,
  })
const apply = async (body = {}) => (await ok(send(await report(), { apply: true, ...body }))).report
const oidOf = async (order) => (await store.ledger({ order_id: order.id }))[0].gateway_order_id
const terminal = (action, oid?, amount?) =>
  ok(store.simulator.control.post("/terminal", { action, oid, amount }))
const amounts = async (order) => [(await money.atGateway(order)).taken, await money.inMedusa(order)]

/** Moves the gateway's clock with the server's. */
async function pass(ms) {
  await money.travel(ms)
  await ok(store.simulator.control.post("/clock", { now: money.now().toISOString() }))
}

test("a report answers unknown calls and enters the Virtual Terminal's work, once", async () => {
  const [lost, worked, voided] = [
    await store.placeOrder(),
    await store.placeOrder(),
    await store.placeOrder(),
  ]
  await store.simulator.fault("drop-after", "POSTAUTH")
  await store.capture(lost.payment)
  await terminal("capture", await oidOf(worked.order), "20.00")
  await terminal("return", await oidOf(worked.order), "5.00")
  await terminal("void", await oidOf(voided.order))
  await store.configure({ capture: "automatic" })
  const sold = await store.placeOrder()
  await terminal("void", await oidOf(sold.order))
  const cart = await store.newCart()
  await store.simulator.fault("drop-after", "SALE")
  await store.simulator.fault("drop-before", "VOID")
  await store.pay(cart)
  await pass(GRACE)
  await terminal("sale", undefined, "9.99")
  await money.calls()

  const text = (await report()).replaceAll("...1111", CARD.number)
  const { report: preview } = await ok(send(text))
  expect(preview).toMatchObject({
    rows: 11,
    matched: 10,
    others: 1,
    problems: [{ kind: "absent" }],
    time_zone: "America/Los_Angeles",
  })
  expect(preview.changes).toHaveLength(6)
  expect(await money.story(worked.order)).toEqual(["preauth approved"])

  const body = { apply: true, confirmed: [preview.problems[0].choices[0].id] }
  const both = (await Promise.all([ok(send(text, body)), ok(send(text, body))])).map(
    (each) => each.report,
  )
  expect(both.flatMap(({ problems }) => problems)).toEqual([])
  expect(await money.story(worked.order)).toEqual([
    "preauth approved",
    "postauth approved",
    "credit approved",
  ])
  expect((await store.ledger({ order_id: worked.order.id }))[2]).toMatchObject({
    reason: "virtual_terminal",
  })
  expect(await amounts(worked.order)).toEqual([1500, 1500])
  expect(await amounts(lost.order)).toEqual([centsOf(lost.order.total), centsOf(lost.order.total)])
  expect(await amounts(sold.order)).toEqual([0, 0])
  expect((await money.payments(voided.order))[0].canceled_at).not.toBeNull()
  expect(await money.ordersOf(cart)).toHaveLength(1)
  for (const each of [lost.order, worked.order, sold.order, cart])
    expect(await money.kinds(each)).toEqual([])

  const again = await apply()
  expect(again).toMatchObject({ changes: [], problems: [] })
  for (const day of again.days) expect(day.ledger).toBe(day.file)
  expect(await money.calls()).toEqual([])
  expect(store.log() + store.replies.join()).not.toContain(CARD.number)
})

test("a report pays a subscription's payment with its order, and a cut-off apply is finished", async () => {
  const cart = await store.newCart({ items: { "coffee-club": 1 } })
  const { agreement_id } = (await money.checkout({ cart_id: cart.id })).plans
  const { order } = await ok(store.complete(cart, { first_data: { card: CARD, agreement_id } }))
  const [subscription] = (await ok(store.admin.get(`${ROUTES}/schedules?order_id=${order.id}`)))
    .schedules
  await pass(33 * DAY)
  await terminal("return", subscription.id, "4.00")
  await pass(DAY)

  // The server stops after the ledger has the Return, while Medusa waits to write its refund.
  await store.sql(`
    create function stall() returns trigger language plpgsql as 'begin perform pg_sleep(100); return new; end';
    create trigger stall before insert on refund for each row execute function stall()`)
  const cutOff = apply().catch(() => "cut off")
  const stalled =
    "from pg_stat_activity where wait_event = 'PgSleep' and datname = current_database()"
  await eventually(async () => (await store.sql(`select 1 ${stalled}`)).length > 0)
  await store.kill()
  await store.sql(`select pg_terminate_backend(pid) ${stalled}`)
  await store.sql("drop function stall cascade")
  expect(await cutOff).toBe("cut off")
  await store.restart()

  const { reconciled_through, ...again } = await apply()
  expect(again).toMatchObject({ changes: [], problems: [] })
  expect(reconciled_through).toBe(again.days[0].day)
  const { installments } = await ok(
    store.admin.get(`${ROUTES}/installments?schedule_id=${subscription.id}`),
  )
  expect(installments).toMatchObject([{ state: "paid" }])
  expect(await money.inMedusa({ id: installments[0].order_id })).toBe(
    centsOf(installments[0].amount) - 400,
  )

  // A day whose row is taken back is not reconciled until a report has it again.
  for (const { id } of (await store.ledger({ order_id: installments[0].order_id })).reverse()) {
    await ok(store.admin.post(`${ROUTES}/transactions/${id}/take-back`, { reason: "Unsure." }))
  }
  const reopened = await ok(store.admin.get(`${ROUTES}/reports`))
  expect(reopened.reconciled_through < installments[0].due_date).toBe(true)
  expect(await apply()).toMatchObject({ changes: [{}, {}], problems: [], reconciled_through })
})

test("a file that cannot be used is refused with its cause", async () => {
  const text = await report()
  const refusal = async (pending) => {
    const { status, body } = await pending
    return `${status} ${body.message}`
  }
  const before = await ok(store.admin.get(`${ROUTES}/reports`))
  const foreign = `${text.split("\n")[0]}\n555555,a,01/31/2030,,Sale,,,,,,Y,1.00,1.00`
  expect(await refusal(send(foreign, { apply: true }))).toMatch(
    /^400 This report is of store 555555/,
  )
  expect(await refusal(send(CARD.number, { apply: true }))).toMatch(
    /^400 Line 1: this is not the gateway's report/,
  )
  expect(await refusal(send(foreign.slice(0, -8), { apply: true }))).toMatch(
    /^400 Line 2: the row seems to be cut off/,
  )
  expect(await refusal(send("", { content: text }))).toMatch(
    /^400 content: Send the file in base64/,
  )
  expect(await refusal(send(text, { answers: { zone: "Mars" } }))).toMatch(/^400 answers: /)
  expect(await refusal(send("x\n".repeat(300_000)))).toMatch(
    /^400 A report may have up to 200,000 rows/,
  )
  expect((await store.anonymous.post(`${ROUTES}/reports`, { content: "" })).status).toBe(401)
  expect(await ok(store.admin.get(`${ROUTES}/reports`))).toEqual(before)
})

describeWithChromium("the Reconcile page", () => {
  const browser = useBrowser()

  test("previews a file, asks about a word, applies, and remembers the answer", async () => {
    const { order, payment } = await store.placeOrder()
    await ok(store.capture(payment))
    await terminal("return", await oidOf(order), "7.00")
    const text = (await report()).replace(",Return,", ",RFND,").replace("9.99,9.99", "9.99,n/a")
    const page = await browser.adminPage(store, { viewport: { width: 1440, height: 1700 } })
    await page.goto("/app/first-data/reconcile")
    const upload = (content) =>
      page
        .locator("input[type=file]")
        .setInputFiles({ name: "report.csv", mimeType: "text/csv", buffer: Buffer.from(content) })

    await upload("Dear merchant")
    await sees(page, /this is not the gateway's report/)
    await upload(text)
    await sees(page, "Needs an answer")
    await sees(section(page, "Totals by day"), "Not all compared")
    await inspect(page, "reconcile-question")
    await choose(
      section(page, "Questions about this file"),
      "The meaning of the type “rfnd”",
      "A Return",
    )
    await sees(section(page, "What applying will change"), "A Return of $7.00")
    await button(page, "Apply").click()
    await sees(section(page, "What was changed"), "A Return of $7.00")
    await sees(section(page, "Earlier imports"), "report.csv")
    await inspect(page, "reconcile-applied")

    expect(await money.inMedusa(order)).toBe(centsOf(order.total) - 700)
    expect((await ok(send(text))).report).toMatchObject({ questions: [], changes: [] })
    expect(browser.errors).toEqual([])
  })
})

describe("taking back", () => {
  const REASON = "=Wrong <file>"
  const takeBack = ({ id }, reason: unknown = REASON) =>
    store.admin.post(
      `${ROUTES}/${id.startsWith("fdins") ? "installments" : "transactions"}/${id}/take-back`,
      { reason },
    )
  const codeOf = async (pending) => (await pending).body.code
  const rowOf = async ({ id }, operation) =>
    (await store.ledger({ [id.startsWith("cart") ? "cart_id" : "order_id"]: id })).findLast(
      (row) => row.operation === operation,
    )
  const applyFor = async (oid, spoil = (text) => text) => {
    const [header, ...lines] = (await report()).trim().split("\n")
    const text = [header, ...lines.filter((line) => line.includes(oid)), ""].join("\n")
    return (await ok(send(spoil(text), { apply: true }))).report
  }
  /** In cents: the order's total, what it counts as paid, and its captures less its refunds. */
  const books = async ({ id }) => {
    const { total, summary } = await store.order(id)
    return [centsOf(total), centsOf(summary.transaction_total), await money.inMedusa({ id })]
  }
  const fulfill = async ({ id }) => {
    const items = (await store.order(id)).items.map(({ id, quantity }) => ({ id, quantity }))
    await ok(store.admin.post(`/admin/orders/${id}/fulfillments`, { items }))
  }
  const answerOnly = async (about, action) => {
    const entries = await money.entries(about)
    expect(entries.map(({ kind }) => kind)).toEqual(["unknown_outcome"])
    await ok(money.answer(entries[0], action, "Looked it up."))
  }
  async function expectNoCall() {
    await pass(GRACE)
    await money.sweep()
    expect(await money.calls()).toEqual([])
  }
  async function subscribe() {
    const cart = await store.newCart({ items: { "coffee-club": 1 } })
    const { agreement_id } = (await money.checkout({ cart_id: cart.id })).plans
    const { order } = await ok(store.complete(cart, { first_data: { card: CARD, agreement_id } }))
    const { schedules } = await ok(store.admin.get(`${ROUTES}/schedules?order_id=${order.id}`))
    return { order, id: schedules[0].id }
  }

  test("a report's Return restores the order's total, once, and lets the right one in", async () => {
    const { order, payment } = await store.placeOrder({ items: { mug: 3 } })
    const [oid, total] = [await oidOf(order), centsOf(order.total)]
    await ok(store.capture(payment))
    await terminal("return", oid, "25.50")
    await applyFor(oid, (text) => text.replaceAll("25.50", "2.00"))
    const wrong = await rowOf(order, "credit")
    await pass(DAY)
    await ok(store.refund(payment, 1))
    expect(await books(order)).toEqual(Array(3).fill(total - 300))
    await money.calls()

    for (const reason of [null, "  ", 7]) expect((await takeBack(wrong, reason)).status).toBe(400)
    expect(await codeOf(takeBack(await rowOf(order, "credit")))).toBe("cannot_take_back")
    expect((await takeBack({ id: "fdtx_none" })).status).toBe(404)
    const other = await store.addServer()
    const replies = await Promise.all(
      [store, other, store, other].map(({ admin }) =>
        admin.post(`${ROUTES}/transactions/${wrong.id}/take-back`, { reason: REASON }),
      ),
    )
    await other.kill()
    expect(replies.map(({ body }) => body.code).sort()).toEqual([
      ...Array(3).fill("already_taken_back"),
      undefined,
    ])
    expect(await books(order)).toEqual(Array(3).fill(total - 100))
    const reversal = await rowOf(order, "take_back")
    expect(reversal).toMatchObject({
      amount: "2.00",
      message: "Takes back a report's word that the refund of $2.00 went through.",
      resolved_by: expect.stringMatching(/^user_/),
      resolution_note: REASON,
      takes_back: { id: wrong.id, outcome: "approved", recorded_by: wrong.resolved_by },
    })
    expect(await codeOf(takeBack(reversal))).toBe("cannot_take_back")

    expect((await applyFor(oid)).changes).toMatchObject([{ amount: "25.50" }])
    expect(await books(order)).toEqual(Array(3).fill(total - 2650))
    await expectNoCall()
    expect(await money.kinds(order)).toEqual([])
    const { text } = await store.admin.get(`${ROUTES}/transactions/export?order_id=${order.id}`)
    const rows: Json[] = parse(text, { bom: true, columns: true })
    expect(rows.reduce((sum, row) => sum + centsOf(row.signed_amount), 0)).toBe(total - 2650)
    expect(rows.filter((row) => row.taken_back_at).map(({ id }) => id)).toEqual([wrong.id])
    expect(rows.find((row) => row.takes_back_id === wrong.id).resolution_note).toBe(`'${REASON}`)
  })

  test("a report's capture, after its Return, leaves a hold that is listed and not captured", async () => {
    const { order, payment } = await store.placeOrder()
    const [oid, total] = [await oidOf(order), centsOf(order.total)]
    const made = (text) => {
      const line = text.trim().split("\n")[1]
      const as = (type, amount) =>
        line.replace(/,Authorize Only,/i, `,${type},`).replaceAll((total / 100).toFixed(2), amount)
      return `${text}${as("Ticket Only", "10.00")}\n${as("Return", "4.00")}\n`
    }
    expect((await applyFor(oid, made)).changes).toHaveLength(2)
    await store.configure({ capture_on_fulfillment: true })
    await fulfill(order)
    await money.calls()

    const capture = await rowOf(order, "postauth")
    expect((await takeBack(capture)).body).toMatchObject({
      code: "later_entry",
      message: "The refund of $4.00 rests on this entry. Take that back first.",
    })
    await ok(takeBack(await rowOf(order, "credit")))
    await ok(takeBack(capture))
    expect(await books(order)).toEqual([total, 0, 0])
    await expectNoCall()
    expect(await money.kinds(order)).toEqual(["hold_reopened"])
    expect(JSON.stringify(await ok(store.admin.get(`${ROUTES}/holds`)))).toContain(order.id)

    await ok(store.capture(payment))
    expect(await amounts(order)).toEqual([total, total])
    expect(await money.kinds(order)).toEqual([])
  })

  test("a report's Void gives a hold its payment again, and a Sale its money", async () => {
    const held = await store.placeOrder()
    await store.configure({ capture: "automatic" })
    const sold = await store.placeOrder()
    await money.calls()
    for (const { order } of [held, sold]) {
      const before = await books(order)
      await terminal("void", await oidOf(order))
      await applyFor(await oidOf(order))
      await ok(takeBack(await rowOf(order, "void")))
      expect(await books(order)).toEqual(before)
      expect(await money.payments(order)).toMatchObject([{ canceled_at: null, refunds: [] }])
      expect((await store.order(order.id)).payment_status).toBe(order.payment_status)
    }
    await expectNoCall()
    expect(await money.kinds(held.order)).toEqual(["hold_reopened"])
    expect(await money.kinds(sold.order)).toEqual([])
  })

  test("an answer makes the outcome unknown again, until a call rests on it", async () => {
    const { order, payment } = await store.placeOrder()
    const total = centsOf(order.total)
    await store.simulator.fault("drop-after", "POSTAUTH")
    await store.capture(payment)
    await pass(GRACE)
    await money.calls()
    const capture = await rowOf(order, "postauth")
    expect(await codeOf(takeBack(capture))).toBe("cannot_take_back")
    for (const [action, outcome] of [
      ["went_through", "approved"],
      ["did_not", "failed"],
    ]) {
      await answerOnly(order, action)
      const { transaction } = await ok(takeBack(capture))
      expect(transaction.takes_back).toMatchObject({ outcome, note: "Looked it up." })
      expect(await codeOf(takeBack(capture))).toBe("already_taken_back")
      expect(await books(order)).toEqual([total, 0, 0])
    }
    await expectNoCall()
    await answerOnly(order, "went_through")

    await store.simulator.fault("drop-before", "CREDIT")
    await store.refund(payment, 3)
    await pass(GRACE)
    await answerOnly(order, "went_through")
    expect(await books(order)).toEqual(Array(3).fill(total - 300))
    await ok(takeBack(await rowOf(order, "credit")))
    await answerOnly(order, "did_not")
    expect(await books(order)).toEqual(Array(3).fill(total))

    await ok(store.refund(payment, 1))
    expect((await takeBack(capture)).body.message).toMatch(/has since made the refund of \$1.00/)
  })

  test("the answer that placed a Sale's order leaves that unpaid, and sends no Void", async () => {
    await store.configure({ capture: "automatic" })
    const cart = await store.newCart()
    const total = centsOf(cart.total)
    await store.simulator.fault("drop-before", "SALE")
    await store.pay(cart)
    await money.travel(GRACE)
    await money.calls()
    await answerOnly(cart, "went_through")
    const [order] = await money.ordersOf(cart)
    const sale = await rowOf(cart, "sale")

    await ok(takeBack(sale))
    expect(await books(order)).toEqual([total, 0, 0])
    await expectNoCall()
    const entries = await money.entries(order)
    expect(entries.map(({ kind }) => kind)).toEqual(["unknown_outcome", "order_without_payment"])
    await ok(money.answer(entries[0], "went_through"))
    expect(await books(order)).toEqual([total, total, total])
    expect(await money.ordersOf(cart)).toHaveLength(1)
  })

  test("a returned check pays its order again, even if Medusa fails at first", async () => {
    const cart = await store.newCart({ provider: "pp_first-data_check" })
    const { consent } = await ok(
      store.shopper.get(`/store/first-data/check-consent?cart_id=${cart.id}`),
    )
    const first_data = { check: CHECK, consent_id: consent.id }
    const { order } = await ok(store.complete(cart, { first_data }))
    const before = await books(order)
    await money.calls()
    const giveBack = async () =>
      ok(store.admin.post(`${ROUTES}/checks/${(await rowOf(order, "sale")).id}/return`))

    await giveBack()
    await ok(takeBack(await rowOf(order, "check_return")))
    expect(await books(order)).toEqual(before)
    expect((await store.order(order.id)).payment_status).toBe("captured")

    await giveBack()
    await store.sql("alter table order_transaction add constraint down check (false) not valid")
    await ok(takeBack(await rowOf(order, "check_return")))
    await expectNoCall()
    expect(await money.kinds(order)).toContain("books_differ")
    await store.sql("alter table order_transaction drop constraint down")
    await expectNoCall()
    expect(await books(order)).toEqual(before)
    expect(await money.kinds(order)).toEqual([])
  })

  test("a renewal's mark cancels its order, or leaves a fulfilled one for the next mark", async () => {
    const subscription = await subscribe()
    await pass(33 * DAY)
    const read = async () =>
      (await ok(store.admin.get(`${ROUTES}/installments?schedule_id=${subscription.id}`)))
        .installments[0]
    await applyFor(subscription.id)
    const reported = await read()
    const total = centsOf(reported.amount)
    const mark = (state) =>
      ok(store.admin.post(`${ROUTES}/installments`, { ids: [reported.id], state, note: "Seen." }))
    await money.calls()

    await ok(takeBack(await rowOf({ id: reported.order_id }, "installment")))
    expect(await read()).toMatchObject({ state: "expected", order_id: null, note: REASON })
    expect((await store.order(reported.order_id)).status).toBe("canceled")
    expect((await books({ id: reported.order_id })).slice(1)).toEqual([0, 0])
    expect(await codeOf(takeBack(reported))).toBe("already_taken_back")

    await mark("failed")
    const { transaction } = await ok(takeBack(reported))
    expect(transaction.takes_back).toMatchObject({ outcome: "declined", note: "Seen." })

    await mark("paid")
    const shipped = { id: (await read()).order_id }
    expect(shipped.id).not.toBe(reported.order_id)
    await fulfill(shipped)
    await ok(takeBack(reported))
    await expectNoCall()
    expect(await books(shipped)).toEqual([total, 0, 0])
    expect(await money.kinds(shipped)).toEqual(["order_without_payment"])

    expect((await applyFor(subscription.id)).changes).toHaveLength(1)
    expect(await read()).toMatchObject({ state: "paid", order_id: shipped.id })
    expect(await books(shipped)).toEqual([total, total, total])
    await expectNoCall()
    for (const id of [shipped.id, reported.order_id]) expect(await money.kinds({ id })).toEqual([])
    expect(await money.announcements(shipped)).toBe(1)
  })

  test("the word that a subscription was canceled lists the request again, and sends none", async () => {
    await store.simulator.behave({ periodicCancelNeedsCard: true })
    const { order, id } = await subscribe()
    const path = `${ROUTES}/schedules/${id}`
    await ok(store.admin.post(`${path}/cancel`, { first_data: { without_card: true } }))
    await ok(money.answer((await money.entries(order))[0], "done"))
    await money.calls()

    await ok(takeBack(await rowOf(order, "periodic_cancel")))
    await expectNoCall()
    const { schedule } = await ok(store.admin.get(path))
    expect(schedule).toMatchObject({ state: "active", request: { action: "cancel" } })
    expect(await money.kinds(order)).toEqual(["schedule_request"])
  })

  test("the word that an amount was changed waits for later marks, and resets what is due", async () => {
    const { order, id } = await subscribe()
    const change = { amount: 30, first_data: { without_card: true } }
    await ok(store.admin.post(`${ROUTES}/schedules/${id}`, change))
    await ok(money.answer((await money.entries(order))[0], "done"))
    await pass(33 * DAY)
    await money.sweep()
    const read = async () =>
      (await ok(store.admin.get(`${ROUTES}/installments?schedule_id=${id}`))).installments
    const [due] = await read()
    expect(due.amount).toBe("30.00")
    await ok(store.admin.post(`${ROUTES}/installments`, { ids: [due.id], state: "failed" }))

    const done = await rowOf(order, "periodic_modify")
    expect(await codeOf(takeBack(done))).toBe("later_entry")
    await ok(takeBack(due))
    await ok(takeBack(done))
    expect(await read()).toMatchObject([{ state: "expected", amount: "25.99" }])
    expect(await money.kinds(order)).toEqual(["authorization_expiring", "schedule_request"])
  })

  describeWithChromium("in the admin", () => {
    const browser = useBrowser()

    test("needs a reason, and shows the entry with its reversal", async () => {
      const { order, payment } = await store.placeOrder()
      await ok(store.capture(payment))
      await terminal("return", await oidOf(order), "6.00")
      await applyFor(await oidOf(order))
      const page = await browser.adminPage(store, { viewport: { width: 1440, height: 1700 } })
      const confirm = async (name) => {
        await button(page, name).last().click()
        const drawer = page.getByRole("dialog", { name })
        await button(drawer, "Confirm").click()
        await sees(drawer, "Say why this is taken back.")
        await drawer.getByLabel("Reason").fill(REASON)
        await inspect(page, "take-back")
        await submit(drawer, "Confirm")
      }

      await page.goto(`/app/orders/${order.id}`)
      await confirm("Take back: Refund · $6.00")
      await sees(page, `: ${REASON}`)
      await inspect(page, "taken-back")
      await sees(await openDrawer(button(page, "Take-back · $6.00")), "From the gateway's report.")
      expect(await money.inMedusa(order)).toBe(centsOf(order.total))

      await applyFor(await oidOf(order))
      const { id } = await rowOf(order, "credit")
      await page.goto(`/app/first-data/transactions?open=${id}`)
      await confirm("Take back: Refund · $6.00")
      await sees(page.getByRole("dialog"), "Taken back")

      const { installments } = await ok(store.admin.get(`${ROUTES}/installments?state=paid`))
      await page.goto(`/app/first-data/schedules/${installments[0].schedule_id}`)
      await confirm(/^Take back: .* Paid$/)
      await sees(page, REASON)
    })
  })
})

import { CARD, describeWithChromium, eventually, ok, useBrowser } from "../support"
import { centsOf, DAY, GRACE, useMoneyStore } from "../support/money"
import { button, choose, inspect, section, sees } from "./panel"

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

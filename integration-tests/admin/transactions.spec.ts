import { ok, useStore, type Json } from "../support"

const TRANSACTIONS = "/admin/first-data/transactions"
const DECLINED = "4000000000000002"

const store = useStore()
const list = (query: string) => ok(store.admin.get(`${TRANSACTIONS}?${query}`))
const search = async (q: string) => (await list(`q=${encodeURIComponent(q)}`)).transactions
const charges = async (order: Json) =>
  (await ok(store.admin.get(`/admin/first-data/orders/${order.id}`))).charges
const volume = async (query = "") =>
  (await ok(store.admin.get(`${TRANSACTIONS}/volume?${query}`))).days

/** Declined sales in staging, all of one instant, with these columns as SQL. */
function insert(name: string, count: number, columns: Record<string, string> = {}) {
  const values = {
    id: `'${name}_' || lpad(n::text, 6, '0')`,
    scope: `'${name}'`,
    sequence: "n",
    operation: "'sale'",
    outcome: "'declined'",
    amount_cents: "777",
    deadline: "now()",
    environment: "'staging'",
    store_number: "'1'",
    mode: "'live'",
    gateway_order_id: `'${name}-' || n`,
    method: "'card'",
    created_at: "'2020-05-01 12:00:00.123456Z'",
    ...columns,
  }
  return store.sql(`insert into first_data_transaction (${Object.keys(values)})
    select ${Object.values(values)} from generate_series(1, ${count}) as n`)
}

describe("an order that was declined once, then captured in part and refunded in part", () => {
  let order: Json
  let held: Json
  let rows: Json[]

  beforeAll(async () => {
    const cart = await store.newCart()
    await store.pay(cart, { number: DECLINED })
    order = await store.order((await ok(store.pay(cart))).order.id)
    held = (await charges(order))[1]
    await ok(store.capture({ id: held.payment_id }, 10))
    await ok(store.refund({ id: held.payment_id }, 2.5))
    rows = (await list(`order_id=${order.id}`)).transactions
  })

  test("shows what can be captured, and then what can be refunded", async () => {
    expect(held).toMatchObject({
      standing: "held",
      days_left: 30,
      capturable: held.opening.amount,
      refundable: null,
    })
    expect(await charges(order)).toMatchObject([
      { standing: "refused", payment_id: null, capturable: null, refundable: null },
      {
        standing: "taken",
        days_left: null,
        capturable: null,
        captured: "10.00",
        refunded: "2.50",
        refundable: "7.50",
      },
    ])
    expect((await store.admin.get("/admin/first-data/orders/order_none")).status).toBe(404)
  })

  test("is listed newest first, with its number", () => {
    expect(rows.map((row) => [row.operation, row.outcome, row.order_display_id])).toEqual([
      ["credit", "approved", order.display_id],
      ["postauth", "approved", order.display_id],
      ["preauth", "approved", order.display_id],
      ["preauth", "declined", order.display_id],
    ])
  })

  test("is found by whatever a merchant has to hand", async () => {
    const [credit, postauth, preauth, declined] = rows
    for (const q of [`#${order.display_id}`, ` ${order.display_id} `, order.id])
      expect(await search(q)).toEqual(rows)
    expect(await search(preauth.gateway_order_id)).toEqual([credit, postauth, preauth])
    expect(await search(preauth.reference)).toContainEqual(preauth)
    expect(await search(preauth.approval_code.toLowerCase())).toContainEqual(preauth)
    expect(await search("•••• 0002")).toEqual([declined])
    expect(await search("$2.5")).toEqual([credit])
    for (const q of ["%", "' or 1=1 --", "?", "99999999999"]) expect(await search(q)).toEqual([])
  })

  test("is filtered, alone and within a search", async () => {
    const [credit, postauth, , declined] = rows
    expect(await list("operation=credit,postauth,credit")).toMatchObject({
      count: 2,
      transactions: [credit, postauth],
    })
    expect((await list("outcome=approved&limit=1&offset=1")).transactions).toEqual([postauth])
    expect((await list(`outcome=declined&q=${order.id}`)).transactions).toEqual([declined])
    expect((await list(`created_from=${credit.created_at}`)).transactions).toEqual([credit])
    expect((await list("method=check")).count).toBe(0)
  })

  test("counts in the chart once for each attempt", async () => {
    const days = await volume()
    const attempt = { count: 1, amount: held.opening.amount }
    expect(days).toHaveLength(30)
    expect(days.find((each: Json) => each.approved.count)).toMatchObject({ approved: attempt })
    expect(days.find((each: Json) => each.declined.count)).toMatchObject({ declined: attempt })
  })
})

test("the chart follows the viewer's days and late answers, and leaves out other environments", async () => {
  const day = (ago: number) => new Date(Date.now() - ago * 86_400_000).toISOString().slice(0, 10)
  const created_at = `'${day(5)} 02:00Z'`
  await insert("late", 3, { created_at, environment: "'simulator'", outcome: "'unknown'" })
  await insert("elsewhere", 1, { created_at, outcome: "'approved'" })
  await store.sql("update first_data_transaction set outcome = 'approved' where scope = 'late'")
  const first = async (zone: string) =>
    (await volume(`time_zone=${zone}`)).find((each: Json) => each.approved.count)
  expect(await first("UTC")).toMatchObject({ day: day(5), approved: { count: 3, amount: "23.31" } })
  expect((await first("America/Chicago")).day).toBe(day(6))
})

describe("with more rows than are counted", () => {
  beforeAll(() => insert("many", 10_500))

  test("the count says that it is capped, and reaches the end with the pages", async () => {
    const filter = "environment=staging&created_before=2021-01-01"
    expect(await list(filter)).toMatchObject({ count: 10_000, count_capped: true })
    expect(await list(`${filter}&offset=10499`)).toMatchObject({
      count: 10_500,
      count_capped: false,
      transactions: [{ id: "many_000001" }],
    })
  })

  test.each(["", "outcome=declined,failed", "q=7.77"])(
    "the export of ?%s has each row once, in order",
    async (filter) => {
      const { text, headers } = await store.admin.get(`${TRANSACTIONS}/export?${filter}`)
      const ids = text.match(/many_\d+/g)!
      expect(headers["content-type"]).toMatch(/^text\/csv/)
      expect(headers["content-length"]).toBeUndefined()
      expect(new Set(ids).size).toBe(10_500)
      expect(ids).toEqual(ids.toSorted().reverse())
      expect(ids).toHaveLength(10_500)
    },
  )
})

test("exported cells stay text in a spreadsheet", async () => {
  await insert("odd", 1, {
    last4: "'0002'",
    approval_code: "'12E345'",
    po_number: `'=SUM(1,"2")'`,
    invoice_number: "' @cmd'",
    resolution_note: "E'Zoë;=1\\n-2'",
  })
  const { text } = await store.admin.get(`${TRANSACTIONS}/export?cart_id=odd`)
  for (const cell of [
    `"7.77"`,
    `"'0002"`,
    `"'12E345"`,
    `"'=SUM(1,""2"")"`,
    `"' @cmd"`,
    `"Zoë;=1\n-2"`,
  ]) {
    expect(text).toContain(cell)
  }
})

test.each([
  ["?outcome=lost", "outcome"],
  ["?limit=0", "limit"],
  ["?q=%00", "q"],
  ["?created_from=yesterday", "created_from"],
  ["?created_from=0000-01-01", "created_from"],
  ["/export?colour=red", "colour"],
  ["/volume?days=1000", "days"],
  ["/volume?time_zone=Mars", "time_zone"],
])("%s is refused by name", async (query, field) => {
  const { status, body } = await store.admin.get(TRANSACTIONS + query)
  expect([status, body.errors[0].field.split(".")[0]]).toEqual([400, field])
})

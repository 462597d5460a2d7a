import { knex } from "@medusajs/framework/mikro-orm/knex"
import { parse } from "csv-parse/sync"
import forgetAddresses from "../../src/jobs/forget-addresses"
import { FirstDataService } from "../../src/modules/first-data/service"
import { eventually, ok, useStore, type Json } from "../support"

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
      days_left: 7,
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
    for (const q of ["$2.5", "2,50 $", "٢٫٥"]) expect(await search(q)).toEqual([credit])
    expect(await search("2 5")).toEqual([])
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

describe("open holds", () => {
  const HOLDS = "/admin/first-data/holds"
  const holds = async (query = "") => (await ok(store.admin.get(HOLDS + query))).holds
  const capture = async (hold: Json, body = {}) => {
    const reply = await store.admin.post(`${HOLDS}/${hold.id}/capture`, body)
    return reply.body.capture?.amount ?? reply.body.code ?? reply.status
  }
  const fulfil = async (order: Json, quantity: number) => {
    const items = [{ id: order.items[0].id, quantity }]
    await ok(store.admin.post(`/admin/orders/${order.id}/fulfillments`, { items }))
    return items
  }
  let parcel: Json, flagged: Json, download: Json

  beforeAll(async () => {
    parcel = (await store.placeOrder({ items: { mug: 2 } })).order
    flagged = (await store.placeOrder({ card: { number: "4000000000000010" } })).order
    download = (await store.placeOrder({ items: { guide: 1 } })).order
    await store.sql(
      "update first_data_transaction set created_at = now() - interval '40 days' where order_id = $1",
      [download.id],
    )
    const canceled = await store.placeOrder({ items: { guide: 1 } })
    await ok(store.admin.post(`/admin/orders/${canceled.order.id}/cancel`))
  })

  test("are listed oldest first, with the days left and how far the goods have got", async () => {
    expect(await holds()).toMatchObject([
      {
        order_id: download.id,
        days_left: 0,
        at_risk: true,
        shipment: "nothing_to_ship",
        flagged: false,
      },
      {
        order_display_id: parcel.display_id,
        days_left: 7,
        at_risk: false,
        shipment: "waiting",
        due: "34.62",
      },
      { order_id: flagged.id, flagged: true },
    ])
    const shipment = async () => (await holds("?limit=1&offset=1"))[0].shipment
    const items = await fulfil(parcel, 1)
    expect(await shipment()).toBe("partly")
    await fulfil(parcel, 1)
    expect(await shipment()).toBe("fulfilled")
    const path = `/admin/orders/${parcel.id}`
    const { order } = await ok(store.admin.get(`${path}?fields=fulfillments.id`))
    const [first, second] = order.fulfillments.map(({ id }) => `${path}/fulfillments/${id}`)
    await ok(store.admin.post(`${first}/shipments`, { items }))
    expect(await shipment()).toBe("fulfilled")
    await ok(store.admin.post(`${second}/shipments`, { items }))
    expect(await shipment()).toBe("shipped")
  })

  test("are captured once, for what the order owes and the merchant saw", async () => {
    const [, hold] = await holds()
    const credit = { amount: 4.62, reference: "goodwill", reference_id: "1" }
    await ok(store.admin.post(`/admin/orders/${parcel.id}/credit-lines`, credit))
    expect(await capture(hold, { expected_amount: hold.due })).toBe("total_changed")
    expect((await holds())[1]).toMatchObject({ amount: "34.62", due: "30.00" })
    await store.simulator.fault("decline", "POSTAUTH")
    expect(await capture(hold)).toBe("declined")

    const clicks = await Promise.all([1, 2].map(() => capture(hold, { expected_amount: "30,00" })))
    expect(clicks.toSorted()).toEqual(["30.00", "not_held"])
    expect((await store.order(parcel.id)).summary.pending_difference).toBe(0)
    expect(await capture({ id: "fdtx_none" })).toBe(404)
  })

  test("need a word about their flag, and leave the list when a capture has no answer", async () => {
    const [, hold] = await holds()
    expect(await capture(hold)).toBe("flagged")
    await store.simulator.fault("drop-after", "POSTAUTH")
    expect(await capture(hold, { flagged: true })).toBe("unknown_outcome")
    expect(await holds()).toMatchObject([{ order_id: download.id }])
    await store.sql(
      "update first_data_transaction set created_at = '2019-01-01' where order_id = $1",
      [download.id],
    )
    expect(await holds()).toEqual([])
  })

  test("are not made for an order with nothing to ship, if the merchant chose that", async () => {
    await store.configure({ capture: "if_nothing_ships" })
    const charged = await store.placeOrder({ items: { guide: 1 } })
    const mixed = await store.placeOrder({ items: { guide: 1, mug: 1 } })
    const card = { number: "4000000000000010" }
    const suspect = await store.placeOrder({ items: { guide: 1 }, card })
    await store.configure({ capture: "manual" })
    expect(charged.order.payment_status).toBe("captured")
    expect(await holds()).toMatchObject([
      { order_id: mixed.order.id },
      { order_id: suspect.order.id, flagged: true },
    ])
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

test("the export's signed amount is the money that each row moved", async () => {
  const stories = {
    captured: ["preauth 0.00", "postauth declined 0.00", "postauth 7.77", "credit -7.77"],
    dropped: ["preauth 0.00", "void 0.00"],
    voided: ["sale 7.77", "void failed 0.00", "void -7.77"],
    lost: ["sale unknown ", "void 0.00"],
    bounced: ["sale 7.77", "check_return -7.77"],
    planned: ["periodic_submit 0.00"],
    tested: ["sale 0.00"],
  }
  for (const [name, story] of Object.entries(stories)) {
    const rows = story.map((words) => words.split(" "))
    await insert(name, rows.length, {
      operation: `('{${rows.map(([operation]) => operation)}}'::text[])[n]`,
      outcome: `('{${rows.map((row) => (row.length > 2 ? row[1] : "approved"))}}'::text[])[n]`,
      gateway_order_id: `'${name}'`,
      mode: name === "tested" ? "'good'" : "'live'",
    })
    const { text } = await store.admin.get(`${TRANSACTIONS}/export?cart_id=${name}`)
    const exported: Record<string, string>[] = parse(text, { bom: true, columns: true })
    expect(exported.map((row) => row.signed_amount)).toEqual(
      rows.map((row) => row.at(-1)).reverse(),
    )
  }
  // What a Void undid is known even when the filter leaves that row out.
  const { text } = await store.admin.get(`${TRANSACTIONS}/export?q=voided&operation=void`)
  expect(text).toContain('"-7.77"')
})

test("addresses are forgotten in batches after the set time, unless they prove a consent", async () => {
  const aged = (days: number, columns = {}) => ({
    created_at: `now() - interval '${days} days'`,
    ip: "'192.0.2.7'",
    network: "'192.0.2.7'",
    ...columns,
  })
  await insert("ip_young", 1, aged(29))
  await insert("ip_old", 2000, aged(31))
  await insert("ip_debited", 1, aged(32, { consent_text: "'I agree'", outcome: "'approved'" }))
  await insert("ip_declined", 1, aged(32, { consent_text: "'I agree'" }))
  await store.configure({ keep_ip_days: 30 })
  const db = knex({ client: "pg", connection: store.database.url })
  const service = new FirstDataService({ __pg_connection__: db, configModule: {}, logger: console })
  const left = () =>
    store.sql(`select scope, count(ip)::int as ips, count(network)::int as networks
      from first_data_transaction where scope like 'ip\\_%' group by 1 order by 1`)
  try {
    // The server's own run of the job may be under way too, and hold some of the rows.
    await eventually(async () => {
      await forgetAddresses({ resolve: () => service })
      return (await left())[2].ips === 0
    })
    expect(await left()).toEqual([
      { scope: "ip_debited", ips: 1, networks: 0 },
      { scope: "ip_declined", ips: 0, networks: 0 },
      { scope: "ip_old", ips: 0, networks: 0 },
      { scope: "ip_young", ips: 1, networks: 1 },
    ])
    await service.ledger.forgetAddresses(new Date(), 0)
    expect((await left())[3].ips).toBe(1)
  } finally {
    await db.destroy()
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

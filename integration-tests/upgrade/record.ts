// Uses a store as a merchant would, and saves what it then holds. Run it on a release's commit:
// FORMAT_VERSION=2 npm test -- --testRegex upgrade/record.ts
import fs from "node:fs"
import path from "node:path"
import { readCredentials } from "../../src/gateway"
import { ADDRESS, CARD, ok } from "../support"
import { CHECK, DAY, DECLINED_CARD, GRACE, useMoneyStore } from "../support/money"
import { sealV1, type Release } from "./release"

const FILE = path.join(__dirname, "releases", `${process.env.FORMAT_VERSION}.json`)
const MIGRATIONS = path.join(__dirname, "../../src/modules/first-data/migrations")
/** Medusa's own lists and logs, which every migrated database has. */
const LEFT_OUT = /migrations$|^(currency|region_country|workflow_execution)$|^search_/

const EVERY_SETTING_CHANGED = {
  capture: "automatic",
  capture_on_fulfillment: true,
  mode: "good",
  email_receipts: true,
  send_items: false,
  on_street_mismatch: "flag",
  on_zip_mismatch: "reject",
  on_street_and_zip_mismatch: "reject",
  on_card_code_mismatch: "flag",
  on_unchecked: "flag",
  accepted_brands: ["visa", "discover"],
  max_amount: "1500.50",
  require_card_code: false,
  failed_attempts_per_cart: 4,
  failed_attempts_per_ip: 12,
  trading_name: "Zoë & Sons <Coffee>",
  support_phone: "1-800-FLOWERS",
  carriers: [{ number: 1, name: "Parcel post" }],
  store_weight_unit: "oz",
  file_weight_unit: "kg",
  default_weight: 2.5,
  shipping_file: "zone type::3::1-5,6+\nground::US::1::7.25,12",
  fulltax: "fulltax: TX 8.25, UT mun",
  shipping_taxed_states: ["NY", "UT"],
  tax_exempt_customer_group_ids: ["cusgroup_wholesale"],
  tax_exempt_product_type_ids: ["ptyp_groceries"],
  on_outage: "use_rule_files",
}

const { store, money } = useMoneyStore({ configured: false })
const get = (route) => ok(store.admin.get(`/admin/first-data${route}`))
const post = (route, body?) => ok(store.admin.post(`/admin/first-data${route}`, body))
const pem = () => fs.readFileSync(store.simulator.pemFile, "utf8")

async function subscribe(handle, customer?) {
  const cart = await store.newCart({ items: { [handle]: 1 }, customer })
  const { agreement_id } = (await money.checkout({ cart_id: cart.id })).plans
  const { order } = await ok(store.complete(cart, { first_data: { card: CARD, agreement_id } }))
  await ok(store.capture((await money.payments(order))[0]))
  return (await get(`/schedules?order_id=${order.id}`)).schedules[0]
}

async function billSchedules() {
  const plan = { every: { count: 7, unit: "day" }, payments: 10, retries: 2 }
  await post(`/plans/${await store.variantId("beans")}`, plan)
  const weekly = await subscribe("beans", await store.newCustomer())
  const monthly = await subscribe("coffee-club")
  await post(`/schedules/${monthly.id}`, { amount: 30, first_data: { without_card: true } })
  await post(`/schedules/${(await subscribe("coffee-club")).id}/cancel`, {})

  await money.travel(23 * DAY)
  await ok(store.simulator.control.post("/clock", { now: money.now().toISOString() }))
  await money.sweep()
  const [expected, failed, paid] = (await get("/installments")).installments
  await post("/installments", { ids: [paid.id], state: "paid" })
  await post("/installments", { ids: [failed.id], state: "failed", note: "The card was full." })
  return { schedule: weekly.id, installment: expected.id }
}

async function takeCards() {
  const hold = await store.placeOrder({ items: { mug: 3 }, promo: "SAVE10" })
  const captured = await store.placeOrder({ items: { mug: 2 } })
  await ok(store.capture(captured.payment, 30))
  await ok(store.refund(captured.payment, 12.99))
  await ok(money.cancel((await store.placeOrder()).order))
  await ok(store.pay(await store.newCart(), { number: DECLINED_CARD }))
  const flagged = await store.placeOrder({ card: { number: "4000000000000010" } })
  await ok(money.answer((await money.entries(flagged.order))[0], "dismiss", "A regular."))

  const [answered, unknown] = [await store.placeOrder(), await store.placeOrder()]
  for (const { payment } of [answered, unknown]) {
    await store.simulator.fault("drop-after", "POSTAUTH")
    await store.capture(payment, 10)
  }
  await money.sweep(GRACE)
  await ok(money.answer((await money.entries(answered.order))[0], "went_through", "Looked it up."))
  return { hold: hold.order.id, captured: captured.order.id, unknown: unknown.order.id }
}

async function takeReturnedCheck() {
  const cart = await store.newCart({ provider: "pp_first-data_check" })
  const { consent } = await ok(
    store.shopper.get(`/store/first-data/check-consent?cart_id=${cart.id}`),
  )
  await ok(store.complete(cart, { first_data: { check: CHECK, consent_id: consent.id } }))
  const [sale] = await store.ledger({ cart_id: cart.id })
  await post(`/checks/${sale.id}/return`, { note: "Insufficient funds." })
  return sale.id
}

async function takePhoneOrder() {
  const { regions } = await ok(store.admin.get("/admin/regions"))
  const { draft_order } = await ok(
    store.admin.post("/admin/draft-orders", {
      email: "caller@example.com",
      region_id: regions[0].id,
      shipping_address: ADDRESS,
      billing_address: ADDRESS,
      items: [{ variant_id: await store.variantId("guide"), quantity: 2 }],
    }),
  )
  const first_data = { card: CARD, po_number: "PO-7", invoice_number: "INV-1" }
  await post(`/orders/${draft_order.id}/payments`, { channel: "phone", first_data })
}

async function readReplies(checkId) {
  const ids = async (query) => (await store.sql(query)).map(({ id }) => id)
  const routes = [
    ...["/settings", "/settings/history", "/transactions?limit=100", "/installments"],
    ...["open", "settled", "dismissed"].map((status) => `/attention?status=${status}`),
    ...(await ids(`select id from "order"`)).map((id) => `/orders/${id}`),
    ...(await ids("select id from first_data_schedule")).map((id) => `/schedules/${id}`),
    ...(
      await ids(
        "select product_id as id from product_variant, first_data_plan where id = variant_id",
      )
    ).map((id) => `/plans?product_id=${id}`),
    `/checks/${checkId}`,
  ]
  return Object.fromEntries(await Promise.all(routes.map(async (at) => [at, await get(at)])))
}

async function readMigrations() {
  const migrations = {}
  for (const file of fs.readdirSync(MIGRATIONS).sort()) {
    const { name } = path.parse(file)
    const migration = new (jest.requireActual(path.join(MIGRATIONS, file))[name])()
    await migration.up()
    migrations[name] = migration.getQueries()
  }
  return migrations
}

async function readTables() {
  const tables = {}
  const all = "select tablename from pg_tables where schemaname = 'public' order by 1"
  for (const { tablename } of await store.sql(all)) {
    if (LEFT_OUT.test(tablename)) continue
    const found = await store.sql(`select to_json(each) as row from "${tablename}" as each`)
    const rows = found.map(({ row }) => ("sealed_pem" in row ? { ...row, sealed_pem: "" } : row))
    if (rows.length > 0) tables[tablename] = [Object.keys(rows[0]), ...rows.map(Object.values)]
  }
  return tables
}

/** JSON with a line for each row, reply or query. */
function inLines(value, depth = 3) {
  if (depth === 0 || typeof value !== "object" || value === null) return JSON.stringify(value)
  if (Array.isArray(value)) return `[\n${value.map((each) => inLines(each, 0)).join(",\n")}\n]`
  const lines = Object.entries(value).map(([key, each]) => `"${key}": ${inLines(each, depth - 1)}`)
  return `{\n${lines.join(",\n")}\n}`
}

test("a store is used, and saved", async () => {
  expect(process.env.FORMAT_VERSION).toMatch(/^\d+$/)
  const store_number = store.simulator.storeNumber
  await post("/settings", { accounts: { simulator: { store_number, certificate: pem() } } })
  await post("/settings/test-connection", {})
  const open = { ...(await billSchedules()), ...(await takeCards()) }
  const checkId = await takeReturnedCheck()
  await takePhoneOrder()
  await money.sweep(GRACE)
  await store.configure(EVERY_SETTING_CHANGED)

  const [{ sealed_pem, fingerprint, expires_at }] = await store.sql("table first_data_account")
  const nonce = Buffer.from(sealed_pem.split(".")[2], "base64url")
  const [text, owner] = [readCredentials(pem()).pem, `simulator/${store_number}`]
  expect(sealV1(text, store.encryptionKey, owner, nonce)).toBe(sealed_pem)

  const journal = path.join(store.simulator.pemFile, "..", "journal.jsonl")
  const release: Release = {
    time: money.now().toISOString(),
    open,
    certificate: { fingerprint, expires_at: expires_at.toISOString() },
    migrations: await readMigrations(),
    replies: await readReplies(checkId),
    tables: await readTables(),
    journal: fs
      .readFileSync(journal, "utf8")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  }
  fs.mkdirSync(path.dirname(FILE), { recursive: true })
  fs.writeFileSync(FILE, `${inLines(release)}\n`, { flag: "wx" })
}, 600_000)

import fs from "node:fs"
import path from "node:path"
import { CARD, ok } from "../support"
import { GRACE, MINUTE, useMoneyStore } from "../support/money"
import type { Release } from "./release"
import { restore, upgrade } from "./restore"

const RELEASES = path.join(__dirname, "releases")
const ROUTES = "/admin/first-data"

const SCHEMA = `
  select concat_ws(' ', table_name, column_name, data_type, is_nullable, column_default) as line
    from information_schema.columns where table_name ^@ 'first_data_'
  union select indexdef from pg_indexes where tablename ^@ 'first_data_'
  union select conname || ' ' || pg_get_constraintdef(oid) from pg_constraint
    where conrelid::regclass::text ^@ 'first_data_'
  union select pg_get_triggerdef(oid) from pg_trigger where tgname ^@ 'first_data_'
  union select pg_get_functiondef(oid) from pg_proc where proname ^@ 'first_data_'
  order by 1`

describe.each(fs.readdirSync(RELEASES))("a store that was saved as %s, migrated", (file) => {
  let release: Release
  let newSchema: unknown[]

  const { store, money } = useMoneyStore({
    configured: false,
    keepSettings: true,
    async beforeStart() {
      newSchema = await store.sql(SCHEMA)
      release = await restore(store, fs.readFileSync(path.join(RELEASES, file), "utf8"))
      await money.travel(Date.parse(release.time) - Date.now())
      await upgrade(store)
    },
  })
  const get = (route) => ok(store.admin.get(ROUTES + route))
  const post = (route, body?) => ok(store.admin.post(ROUTES + route, body))

  test("has the tables of a new store, so no released migration was edited", async () => {
    expect(await store.sql(SCHEMA)).toEqual(newSchema)
  })

  test("gives every answer that the release gave", async () => {
    const replies = {}
    for (const route of Object.keys(release.replies)) replies[route] = await get(route)
    // These releases counted a hold's days from the gateway's 30, and not from its bank's 7.
    const corrected = (key, value) =>
      key === "days_left" && value ? Math.max(0, value - 23) : value
    expect(replies).toMatchObject(JSON.parse(JSON.stringify(release.replies), corrected))
  })

  test("reaches the gateway with its sealed certificate", async () => {
    expect((await post("/settings/test-connection")).test.connected).toBe(true)
  })

  test("has nothing to repair but what was listed", async () => {
    const listed = release.replies["/attention?status=open"].entries.map(({ id }) => id)
    await store.sql("update first_data_transaction set review_at = $1", [money.now()])
    await money.sweep(GRACE)
    expect((await get("/attention")).entries.map(({ id }) => id)).toEqual(listed)
    expect(await money.calls()).toEqual([])
  })

  test("captures, refunds and resolves the payments that were open", async () => {
    const [hold, captured, unknown] = ["hold", "captured", "unknown"].map((name) => ({
      id: release.open[name],
    }))
    await ok(store.capture((await money.payments(hold))[0], 25))
    await ok(store.refund((await money.payments(captured))[0], 7.01))
    await ok(money.answer((await money.entries(unknown))[0], "went_through"))

    expect(await money.calls()).toEqual(["POSTAUTH", "CREDIT"])
    for (const [order, cents] of [
      [hold, 2500],
      [captured, 1000],
      [unknown, 1000],
    ]) {
      expect(await money.atGateway(order)).toEqual({ held: 0, taken: cents })
      expect(await money.inMedusa(order)).toBe(cents)
    }
  })

  test("takes back the answer, the returned check and the mark that the release recorded", async () => {
    const stored = release.replies["/transactions?limit=100"].transactions
    const results = {}
    for (const { id, operation, order_id } of stored.filter((row) => row.resolved_at)) {
      await post(`/transactions/${id}/take-back`, { reason: "A mistake." })
      const { status, summary } = await store.order(order_id)
      const { outcome } = (await store.ledger({ order_id })).find((row) => row.id === id)
      results[operation] = [outcome, status, summary.transaction_total > 0]
    }
    expect(results).toEqual({
      postauth: ["unknown", "pending", false],
      check_return: ["failed", "pending", true],
      installment: ["failed", "canceled", false],
    })
    expect(await money.calls()).toEqual([])
  })

  // Its unit of weight was changed after its subscriptions had begun.
  test("finds within the hour that their shipping has changed", async () => {
    await money.sweep(60 * MINUTE)
    const { entries } = await get("/attention")
    expect(entries.filter(({ group }) => group)).toMatchObject([{ kind: "schedule_repriced" }])
  })

  test("makes the order of a payment that was expected, and cancels its subscription", async () => {
    const { schedule, installment } = release.open
    await post("/installments", { ids: [installment], state: "paid" })
    const { installments } = await get(`/installments?schedule_id=${schedule}`)
    const { order_id, amount } = installments.find(({ id }) => id === installment)
    expect(await store.order(order_id)).toMatchObject({
      summary: { transaction_total: Number(amount) },
      shipping_total: 6.5,
    })

    const canceled = await post(`/schedules/${schedule}/cancel`, { first_data: { card: CARD } })
    expect(canceled.schedule.state).toBe("canceled")
    const { schedules } = await ok(store.simulator.control.get("/schedules"))
    expect(schedules.find(({ oid }) => oid === schedule).state).toBe("cancelled")
  })
})

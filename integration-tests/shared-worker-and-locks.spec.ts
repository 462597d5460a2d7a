// What the plugin does to the event bus, the job worker and the locks that a whole store shares.
import fs from "node:fs"
import path from "node:path"
import { eventually, ok } from "./support"
import { GRACE, useMoneyStore } from "./support/money"
import { useOwnCode } from "./support/own-code"

const own = useOwnCode()
const { store, money } = useMoneyStore({
  env: { ...own.env, POSTGRES_LOCKING: "1" },
  async beforeStart() {
    const folder = path.join(
      path.dirname(require.resolve("@medusajs/locking-postgres")),
      "migrations",
    )
    for (const file of fs.readdirSync(folder).filter((name) => name.endsWith(".js"))) {
      const { prototype } = Object.values(await import(path.join(folder, file)))[0]
      const queries = []
      await prototype.up.call({ addSql: (query) => queries.push(query) })
      await store.sql(queries.join(";"))
    }
  },
})

const runJob = () =>
  own.run(async ({ container, source }) => source("jobs/check-payments").default(container))

async function fulfillByOwnCode() {
  const { order } = await store.placeOrder()
  await store.sql("update first_data_transaction set review_at = null where order_id = $1", [
    order.id,
  ])
  const items = order.items.map(({ id, quantity }) => ({ id, quantity }))
  await own.workflow("createOrderFulfillmentWorkflow", { order_id: order.id, items })
  const due = "select from first_data_transaction where order_id = $1 and review_at is not null"
  await eventually(async () => (await store.sql(due, [order.id])).length > 0)
  return order
}

describe("with capture on fulfillment", () => {
  beforeEach(() => store.configure({ capture_on_fulfillment: true }))

  test("an event only marks its order, and a capture that hangs holds up no worker or order", async () => {
    const orders = [await fulfillByOwnCode(), await fulfillByOwnCode()]
    expect(await money.calls()).toEqual(["PREAUTH", "PREAUTH"])

    await store.simulator.fault("stall", "POSTAUTH", { booked: false })
    await runJob()
    const captured = async () =>
      (await Promise.all(orders.map((order) => money.atGateway(order)))).filter(
        ({ taken }) => taken,
      )
    await eventually(async () => (await captured()).length === 1)

    const later = await fulfillByOwnCode()
    await runJob()
    expect(await money.story(later)).toEqual(["preauth approved"])

    await store.simulator.release()
    await eventually(async () => !(await store.sql("select from locking")).length)
    await runJob()
    await eventually(async () => (await money.atGateway(later)).taken > 0)
    expect(await captured()).toHaveLength(2)
    await eventually(async () => !(await store.sql("select from locking")).length)
  })
})

test("the scheduled check does not sync another provider's order", async () => {
  await money.sweep(GRACE)
  const ours = await store.placeOrder()
  await store.placeOrder({ provider: "pp_system_default" })
  const { orderIds } = await own.run(async ({ container, source }) => {
    const [from, to] = [new Date(), new Date(Date.now() + 600_000)]
    return source("payments/medusa").readChangedBetween(container.cradle, from, to, 200)
  })
  expect(orderIds).toEqual([ours.order.id])
})

describe("with Medusa's Postgres locking", () => {
  test("the locks of a killed server run out", async () => {
    const { order, payment } = await store.placeOrder()
    await store.simulator.fault("stall", "POSTAUTH", { booked: false })
    const lost = store.capture(payment, 10).catch(() => "lost")
    await money.untilReceived("POSTAUTH")
    await store.kill()
    await store.simulator.stop()
    await store.simulator.resume()
    await store.restart()
    expect(await lost).toBe("lost")
    expect((await store.capture(payment, 10)).body.code).toBe("in_progress")

    // Postgres has a clock of its own.
    await store.sql("update locking set expiration = expiration - interval '4 minutes'")
    await money.sweep(GRACE)
    const [entry] = await money.entries(order)
    await ok(money.answer(entry, "did_not"))
    await ok(store.capture(payment, 10))
    expect((await money.atGateway(order)).taken).toBe(1000)
  })

  test("an outage is reported as one, and stops no other provider's order", async () => {
    const { payment } = await store.placeOrder()
    const other = await store.placeOrder({ provider: "pp_system_default" })
    await money.calls()
    await store.sql("alter table locking rename to locking_is_down")
    const replies = [await store.capture(payment), await store.capture(other.payment)]
    await store.sql("alter table locking_is_down rename to locking")
    expect(replies).toMatchObject([
      { status: 500, body: { code: "locking_unavailable" } },
      { status: 200 },
    ])
    expect(await money.calls()).toEqual([])
  })
})

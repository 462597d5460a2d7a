import { randomUUID } from "node:crypto"
import fs from "node:fs"
import path from "node:path"
import { ok, type Json, type Reply } from "../../demo/http/client"
import { ADMIN } from "./database"
import { eventually } from "./eventually"
import { useStore, type StoreSetup, type TestStore } from "./store"

export const MINUTE = 60_000
export const DAY = 24 * 60 * MINUTE
/** Longer than a row stays in flight, and than Medusa's records count as work in progress. */
export const GRACE = 4 * MINUTE

export const DECLINED_CARD = "4000000000000002"
export const CHECK = {
  routing: "021000021",
  account: "9876501234",
  account_type: "personal_checking",
  bank_name: "Example Bank",
  bank_state: "TX",
  license_number: "D77654321",
  license_state: "TX",
}

export const centsOf = (amount: number | string): number =>
  Math.round(Number((Number(amount) * 100).toFixed(6)))

const sum = (records: Json[]): number => records.reduce((total, { amount }) => total + amount, 0)

/** What tests of money do with a store, beyond what a shopper or a merchant can. */
export class MoneyTools {
  private readonly controls = { aheadMs: 0, failCompletions: false }
  private readonly file = path.join(process.env.TEST_FOLDER!, `${randomUUID()}.json`)
  private readonly placedFile = `${this.file}.placed`
  private seen = 0
  private loggedInAtMs = 0
  store!: TestStore

  get env(): Record<string, string> {
    this.write()
    const preload = JSON.stringify(path.join(__dirname, "in-server.js"))
    fs.writeFileSync(this.placedFile, "")
    return {
      TEST_CONTROLS: this.file,
      TEST_PLACED: this.placedFile,
      NODE_OPTIONS: `--require ${preload}`,
    }
  }

  now(): Date {
    return new Date(Date.now() + this.controls.aheadMs)
  }

  /** Moves the servers' clocks on, for good. */
  async travel(ms: number): Promise<void> {
    this.controls.aheadMs += ms
    this.write()
    const sinceLogin = Math.abs(this.controls.aheadMs - this.loggedInAtMs)
    if (!this.store.running || sinceLogin < DAY / 2) return
    this.loggedInAtMs = this.controls.aheadMs
    const { url, publishableKey, replies } = this.store
    // The admin's login lasts a day.
    await this.store.connect({ url, publishableKey, admin: ADMIN }, ({ text }) =>
      replies.push(text),
    )
  }

  failCompletions(fail: boolean): void {
    this.controls.failCompletions = fail
    this.write()
  }

  /** Runs the scheduled check, after this much time. */
  async sweep(ms = 0): Promise<void> {
    if (ms) await this.travel(ms)
    await ok(this.store.admin.post("/admin/first-data/attention/check"))
  }

  /** The order types of the money calls since this was last asked, with ! after a refused one. */
  async calls(): Promise<string[]> {
    const all = await this.store.simulator.transactions()
    const fresh = all.slice(this.seen).filter(({ ordertype }) => !ordertype.startsWith("CALC"))
    this.seen = all.length
    return fresh.map(({ ordertype, approved }) => (approved ? ordertype : `${ordertype}!`))
  }

  async lastRequest(ordertype: string): Promise<Json> {
    const requests = await this.store.simulator.requests()
    return requests.findLast((each) => each.orderoptions.ordertype === ordertype)
  }

  /** Waits until the gateway has a request that it was told to stall. */
  async untilReceived(ordertype: string): Promise<void> {
    await eventually(async () => {
      const fresh = (await this.store.simulator.transactions()).slice(this.seen)
      return fresh.some((each) => each.ordertype === ordertype)
    })
  }

  /** The entries about a cart or an order, oldest first. */
  async entries({ id }: { id: string }, status = "open"): Promise<Json[]> {
    const { entries } = await ok(
      this.store.admin.get(`/admin/first-data/attention?status=${status}&limit=1000`),
    )
    return entries.filter((entry: Json) => [entry.cart_id, entry.order_id].includes(id)).reverse()
  }

  async kinds(about: { id: string }, status?: string): Promise<string[]> {
    return (await this.entries(about, status)).map(({ kind }) => kind)
  }

  answer(entry: Json, action: string, note?: string): Promise<Reply> {
    return this.store.admin.post(`/admin/first-data/attention/${entry.id}`, { action, note })
  }

  /** A cart's or an order's rows, as "operation outcome". */
  async story({ id }: { id: string }): Promise<string[]> {
    const rows = await this.store.ledger({ [id.startsWith("cart") ? "cart_id" : "order_id"]: id })
    return rows.map(({ operation, outcome }) => `${operation} ${outcome}`)
  }

  /** In cents: what the gateway holds and has taken for a cart or an order. */
  async atGateway({ id }: { id: string }): Promise<{ held: number; taken: number }> {
    const rows = await this.store.sql(
      "select distinct coalesce(charge_id, gateway_order_id) as oid from first_data_transaction where $1 in (cart_id, order_id)",
      [id],
    )
    const orders = (
      await Promise.all(rows.map(({ oid }) => this.store.simulator.orders(oid)))
    ).flat()
    const total = (field: string): number => orders.reduce((all, order) => all + order[field], 0)
    return { held: total("held"), taken: total("net") }
  }

  async payments({ id }: { id: string }): Promise<Json[]> {
    const order = await this.store.order(id)
    const payments = order.payment_collections.flatMap((collection: Json) => collection.payments)
    return payments.sort((a: Json, b: Json) => a.id.localeCompare(b.id))
  }

  /** In cents: Medusa's captures less its refunds. */
  async inMedusa(order: { id: string }): Promise<number> {
    const payments = await this.payments(order)
    return payments.reduce(
      (total, { captures, refunds }) => total + Math.max(0, centsOf(sum(captures) - sum(refunds))),
      0,
    )
  }

  async ordersOf(cart: { id: string }): Promise<{ id: string }[]> {
    const links = "select order_id as id from order_cart where cart_id = $1 and deleted_at is null"
    return this.store.sql(links, [cart.id])
  }

  /** How often subscribers have been told `order.placed` for an order, once they have been. */
  async announcements({ id }: { id: string }): Promise<number> {
    const count = (): number => fs.readFileSync(this.placedFile, "utf8").split(id).length - 1
    await eventually(() => count() > 0)
    return count()
  }

  cancel({ id }: { id: string }): Promise<Reply> {
    return this.store.admin.post(`/admin/orders/${id}/cancel`)
  }

  /** Confirms an edit that sets the quantity of the order's first item. */
  async edit(order: Json, quantity: number): Promise<Reply> {
    const { admin } = this.store
    const edits = `/admin/order-edits/${order.id}`
    await ok(admin.post("/admin/order-edits", { order_id: order.id }))
    await ok(admin.post(`${edits}/items/item/${order.items[0].id}`, { quantity }))
    await ok(admin.post(`${edits}/request`))
    return admin.post(`${edits}/confirm`)
  }

  async checkout(query: Record<string, string>): Promise<Json> {
    const path = `/store/first-data/checkout?${new URLSearchParams(query)}`
    return (await ok(this.store.shopper.get(path))).checkout
  }

  async reset(): Promise<void> {
    this.failCompletions(false)
    await this.calls()
  }

  private write(): void {
    fs.writeFileSync(`${this.file}.new`, JSON.stringify(this.controls))
    fs.renameSync(`${this.file}.new`, this.file)
  }
}

interface MoneySetup extends StoreSetup {
  /** Leaves saved settings as they are between tests. */
  keepSettings?: boolean
  /** One more script to load into the server before Medusa. */
  preload?: string
}

/** A store whose clock and failures the test controls. Each test starts with the same settings. */
export function useMoneyStore(setup: MoneySetup = {}): { store: TestStore; money: MoneyTools } {
  const money = new MoneyTools()
  const env = { ...setup.env, ...money.env }
  if (setup.preload) env.NODE_OPTIONS += ` --require ${JSON.stringify(setup.preload)}`
  const store = useStore({ copyCarts: true, ...setup, env })
  money.store = store
  store.now = () => money.now()
  beforeEach(async () => {
    if (!setup.keepSettings) {
      await store.sql(
        "update first_data_settings set overrides = '{}', store_numbers = '{}', merchant_ids = '{}'",
      )
    }
    await store.sql("update first_data_transaction set strike = false where strike")
    await money.reset()
  })
  return { store, money }
}

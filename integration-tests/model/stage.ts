import { randomUUID } from "node:crypto"
import fs from "node:fs"
import path from "node:path"
import { Client } from "../../demo/http/client"
import type { Customer } from "../../demo/http/store-api"
import { ok, useStore, type Json, type TestStore } from "../support"
import { DAY, MINUTE, MoneyTools } from "../support/money"

/** Ten in the morning at the gateway, give or take summer time. */
const MORNING_UTC = 17 * 60 * MINUTE

/** The ids that moves need, of what the seed made. */
export interface Shop {
  region: string
  location: string
  /** By the product's handle. */
  variants: Record<string, string>
  /** Shipping options, by name. */
  options: Record<string, string>
}

/** The store that stories are played in, one after the other. */
export class Stage {
  readonly money = new MoneyTools()
  readonly store: TestStore
  shop!: Shop
  cardGateway!: string
  /** The gateway order ids of charges that were changed in Clover's dashboard since the last sync. */
  readonly unseen = new Set<string>()
  private readonly probeFile = path.join(process.env.TEST_FOLDER!, `${randomUUID()}.probe`)
  private emptyTables!: string[]
  private account?: Promise<Customer>

  /** Gives the enclosing file a store. */
  constructor() {
    const { env } = this.money
    const preload = `--require ${JSON.stringify(path.join(__dirname, "in-server.js"))}`
    const NODE_OPTIONS = `${env.NODE_OPTIONS} ${preload}`
    this.store = useStore({ env: { ...env, NODE_OPTIONS, TEST_PROBE: this.probeFile } })
    this.money.store = this.store
    beforeAll(() => this.prepare())
  }

  /** A registered customer, made when a story first needs one. */
  customer(): Promise<Customer> {
    return (this.account ??= this.store.newCustomer())
  }

  async sendCardsTo(gateway: string): Promise<void> {
    await this.store.configure({ card_gateway: gateway })
    this.cardGateway = gateway
  }

  /** Waits for the store's subscribers. Gives the dollars outstanding, by order id. */
  outstanding(): Promise<Record<string, number>> {
    return ok(new Client(fs.readFileSync(this.probeFile, "utf8")).get("/"))
  }

  /** Moves the store's clock and the gateway's. */
  async pass(ms: number): Promise<void> {
    await this.money.travel(ms)
    await ok(this.store.simulator.control.post("/clock", { now: this.money.now().toISOString() }))
    const customer = await this.account
    if (!customer || ms < DAY) return
    const { email, password } = customer
    const { body } = await this.store.shopper.post("/auth/customer/emailpass", { email, password })
    customer.shopper = this.store.shopper.with({
      headers: { authorization: `Bearer ${body.token}` },
    })
  }

  /** Every story starts in the morning with no orders, so it plays the same when played alone. */
  async clear(): Promise<void> {
    const deletions = this.emptyTables.map((table) => `delete from ${table};`).join("")
    await this.store.sql(`set local session_replication_role = replica; ${deletions}`)
    await ok(this.store.simulator.control.post("/reset"))
    this.store.replies.length = 0
    this.account = undefined
    this.unseen.clear()
    await this.pass(DAY - ((this.money.now().getTime() - MORNING_UTC) % DAY))
  }

  private async prepare(): Promise<void> {
    const { store } = this
    const ids = async (query: string): Promise<Json> =>
      Object.fromEntries((await store.sql(query)).map(Object.values))
    this.shop = {
      region: (await store.sql("select id from region"))[0].id,
      location: (await store.sql("select id from stock_location"))[0].id,
      variants: await ids("select lower(sku), id from product_variant"),
      options: await ids("select name, id from shipping_option"),
    }
    // A payment then falls due long before the first one's hold expires.
    const daily = { every: { count: 1, unit: "day" }, payments: null }
    await ok(
      store.admin.post(`/admin/first-data/plans/${this.shop.variants["coffee-club"]}`, daily),
    )
    await store.configure({ failed_attempts_per_cart: 1000, failed_attempts_per_ip: 100_000 })

    this.emptyTables = []
    const tables =
      "select quote_ident(tablename) as name from pg_tables where schemaname = 'public'"
    for (const { name } of await store.sql(tables)) {
      if (!(await store.sql(`select from ${name} limit 1`)).length) this.emptyTables.push(name)
    }
  }
}

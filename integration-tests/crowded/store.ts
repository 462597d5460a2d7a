import { randomUUID } from "node:crypto"
import fs from "node:fs"
import path from "node:path"
import { startMedusa, type Medusa } from "../../demo/store/medusa"
import { runTask, type Env } from "../../demo/system/task"
import { eventually, ok, type Json } from "../support"
import type { ServerChanges } from "../support/server"
import { TestStore } from "../support/store"
import { buildApp } from "./build"
import { StripeStandIn } from "./stripe"

/** In production the plugin takes cards only from behind a proxy that has ended TLS. */
export const HTTPS = { headers: { "x-forwarded-proto": "https" } }

/** The store of ./app in production mode: a server and a separate worker, on Redis. */
export class CrowdedStore extends TestStore {
  readonly stripe = new StripeStandIn()
  private readonly mailFile = path.join(this.folder, "mails")
  private worker?: Medusa

  override async open(): Promise<void> {
    await this.stripe.start()
    const env = await this.environment()
    await super.open({ redis: true, env, beforeStart: () => this.migrate(env) })
    await this.startWorker()
  }

  override async connect(...args: Parameters<TestStore["connect"]>): Promise<this> {
    await super.connect(...args)
    this.shopper = this.shopper.with(HTTPS)
    this.admin = this.admin.with(HTTPS)
    return this
  }

  /** Starts the server and the worker anew. */
  async deploy(changes: ServerChanges): Promise<void> {
    await this.worker?.stop("SIGKILL")
    await Promise.all([this.restart(changes), this.startWorker(changes)])
  }

  restartRedis(): Promise<void> {
    return this.redis!.restart()
  }

  /** Whether the worker has run the store's own subscriber for this event. */
  hasMailed(event: string, { id }: { id: string }): boolean {
    return fs.readFileSync(this.mailFile, "utf8").includes(`${event} ${id}\n`)
  }

  /** Sends one more event, and waits until the worker has reached it. */
  async drainEvents(): Promise<void> {
    const email = `${randomUUID()}@example.com`
    const { customer } = await ok(this.admin.post("/admin/customers", { email }))
    await eventually(() => this.hasMailed("customer.created", customer))
  }

  /** Waits for the order that the worker places for a cart. */
  async orderByWebhook(cart: Json): Promise<Json> {
    await this.drainEvents()
    return eventually(async () => {
      const link = "select order_id as id from order_cart where cart_id = $1 and deleted_at is null"
      const [order] = await this.sql(link, [cart.id])
      return Boolean(order) && this.hasMailed("order.placed", order) && order
    })
  }

  override async close(): Promise<void> {
    await this.worker?.stop("SIGKILL")
    this.stripe.stop()
    await super.close()
  }

  private async environment(): Promise<Env> {
    const folder = await buildApp()
    const preload = JSON.stringify(path.join(folder, "loopback-only.js"))
    return {
      STORE_FOLDER: folder,
      NODE_ENV: "production",
      NODE_OPTIONS: `--max-semi-space-size=128 --require ${preload}`,
      MEDUSA_WORKER_MODE: "server",
      TEST_MAILS: this.mailFile,
      TEST_STRIPE_PORT: String(this.stripe.port),
      TEST_STRIPE_SECRET: this.stripe.webhookSecret,
    }
  }

  /** Adds the loyalty plugin's tables to the seeded database. */
  private migrate(env: Env): Promise<void> {
    fs.writeFileSync(this.mailFile, "")
    const secrets = { JWT_SECRET: this.encryptionKey, COOKIE_SECRET: this.encryptionKey }
    return runTask("migrate", {
      env: { ...env, ...secrets, DATABASE_URL: this.database.url },
      logFile: path.join(this.folder, "migrate.log"),
    })
  }

  private async startWorker({ options, env }: ServerChanges = {}): Promise<void> {
    const base = this.medusaOptions
    this.worker = await startMedusa({
      ...base,
      pluginOptions: { ...base.pluginOptions, ...options },
      env: { ...base.env, ...env, MEDUSA_WORKER_MODE: "worker" },
      logFile: path.join(this.folder, "worker.log"),
    })
  }
}

import { randomBytes } from "node:crypto"
import fs from "node:fs"
import path from "node:path"
import { buildAdmin } from "../../demo/store/admin"
import type { Json } from "../../demo/http/client"
import type { CartOptions } from "../../demo/http/store-api"
import { simulatorOptions, type MedusaOptions } from "../../demo/store/medusa"
import { CartCopies } from "./cart-copies"
import { TestDatabase } from "./database"
import { startRedis } from "./redis"
import { TestServer, type ServerChanges } from "./server"
import { TestSimulator, type SimulatorSetup } from "./simulator"

// Long enough to build the admin on a busy machine.
const START_TIMEOUT_MS = 600_000
// Medusa makes many short-lived objects, and with Node's default keeps stopping to collect them.
const ROOMY_HEAP = "--max-semi-space-size=128"

export interface StoreSetup extends ServerChanges, SimulatorSetup {
  /** Serves the built admin. */
  admin?: boolean
  /** Uses Redis for locks, events, workflows and the cache. */
  redis?: boolean
  /** False leaves the store number and the certificate out of the plugin's options. */
  configured?: boolean
  /**
   * Fills each kind of cart once, and copies it after that. On in `useMoneyStore`. Not for tests
   * of what happens while a cart is filled, such as its quotes.
   */
  copyCarts?: boolean
  /** Runs when the database and the simulator are there, and Medusa is not yet. */
  beforeStart?(): Promise<void>
}

/** A seeded database, a simulator and a Medusa server. */
export class TestStore extends TestServer {
  readonly database = new TestDatabase()
  readonly simulator = new TestSimulator()
  readonly encryptionKey = randomBytes(32).toString("hex")
  protected readonly folder = path.join(process.env.TEST_FOLDER!, this.database.name)
  private readonly others: TestServer[] = []
  protected redis?: Awaited<ReturnType<typeof startRedis>>
  protected medusaOptions!: MedusaOptions
  private carts?: CartCopies
  /** The servers' clock. */
  now = (): Date => new Date()

  async open(setup: StoreSetup): Promise<void> {
    fs.mkdirSync(this.folder)
    await this.database.create()
    await this.simulator.start(path.join(this.folder, "simulator"), setup)
    if (setup.redis) this.redis = await startRedis(this.folder)
    await setup.beforeStart?.()
    const connection = simulatorOptions(this.simulator)
    this.medusaOptions = {
      databaseUrl: this.database.url,
      redisUrl: this.redis?.url,
      secret: randomBytes(32).toString("hex"),
      pluginOptions: {
        encryptionKey: this.encryptionKey,
        ...connection,
        ...(setup.configured === false && {
          storeNumber: undefined,
          pem: undefined,
          clover: { endpoint: connection.clover.endpoint },
        }),
        ...setup.options,
      },
      adminBuild: setup.admin ? await buildAdmin(path.join(this.folder, "admin.log")) : undefined,
      env: setup.env,
      logFile: path.join(this.folder, "medusa.log"),
    }
    await this.start(this.medusaOptions)
    if (setup.copyCarts) this.carts = new CartCopies(this)
  }

  override newCart(options: CartOptions = {}): Promise<Json> {
    const fill = (): Promise<Json> => super.newCart(options)
    if (!this.carts || !this.simulator.isRunning) return fill()
    // `placeOrder` passes its card along, which is no part of the cart.
    const kind = { ...options, card: undefined, customer: options.customer?.id }
    return this.carts.obtain([kind, this.changedOptions], fill)
  }

  sql(text: string, params?: unknown[]): Promise<Json[]> {
    return this.database.sql(text, params)
  }

  /** Lets Medusa's locks in Redis run out now. */
  async dropLocks(): Promise<void> {
    await this.redis?.remove("medusa_lock:*")
  }

  /** Another process on the same database, simulator and Redis. */
  async addServer(changes?: ServerChanges): Promise<TestServer> {
    const server = new TestServer(this.replies)
    const logFile = path.join(this.folder, `medusa-${this.others.push(server) + 1}.log`)
    await server.start({ ...this.medusaOptions, logFile }, changes)
    return server
  }

  /** Undoes the faults that a test may have left. Data and saved settings stay. */
  async reset(): Promise<void> {
    await this.database.restore()
    await this.simulator.reset()
    if (!this.running) await this.restart()
  }

  async close(): Promise<void> {
    await Promise.all([this, ...this.others].map((server) => server.kill()))
    await Promise.all([this.simulator.stop(), this.redis?.stop(), this.database.drop()])
  }
}

/** Gives the enclosing file or suite a store of its own. */
export function useStore(setup: StoreSetup = {}): TestStore {
  const store = new TestStore()
  let opened = false
  beforeAll(async () => {
    const NODE_OPTIONS = `${ROOMY_HEAP} ${setup.env?.NODE_OPTIONS ?? ""}`
    await store.open({ ...setup, env: { ...setup.env, NODE_OPTIONS } })
    opened = true
  }, START_TIMEOUT_MS)
  beforeEach(async () => {
    if (opened) await store.reset()
  })
  afterAll(() => store.close())
  return store
}

import type { StoreApi } from "../demo/http/store-api"
import globalSetup from "../integration-tests/support/global-setup"
import { TestStore } from "../integration-tests/support/store"
import { HoldsStore } from "./holds-store"
import { LedgerStore } from "./ledger-store"
import { useMedusaProviders } from "./plain-store/medusa-providers"
import { PlainStore } from "./plain-store/store"

interface Store {
  open(setup: object): Promise<void>
  close(): Promise<void>
}

const COPIES = [1, 2, 3]

/** The stores that the figures use. Each starts when it is first asked for. */
export class Stores {
  readonly #opened = new Map<string, Store>()

  /** Two servers of one store can differ by 10%, so stores are compared by several of each. */
  async several(kind: "withPlugin" | "withUnusedPlugin" | "withoutPlugin"): Promise<StoreApi[]> {
    const copies: StoreApi[] = []
    for (const copy of COPIES) copies.push(await this[kind](copy))
    return copies
  }

  withPlugin(copy = 1): Promise<TestStore> {
    return this.#once(`with plugin ${copy}`, () => new TestStore())
  }

  async withUnusedPlugin(copy: number): Promise<TestStore> {
    const store = await this.#once(`unused plugin ${copy}`, () => new TestStore())
    await useMedusaProviders(store, store.database)
    return store
  }

  withoutPlugin(copy: number): Promise<PlainStore> {
    return this.#once(`without plugin ${copy}`, () => new PlainStore())
  }

  smallLedger(): Promise<LedgerStore> {
    return this.#once("small ledger", () => new LedgerStore(100_000))
  }

  async ledgers(): Promise<{ small: LedgerStore; large: LedgerStore }> {
    return {
      small: await this.smallLedger(),
      large: await this.#once("large ledger", () => new LedgerStore(1_000_000)),
    }
  }

  async holds(): Promise<{ few: HoldsStore; many: HoldsStore }> {
    return {
      few: await this.#once("few holds", () => new HoldsStore(1_000)),
      many: await this.#once("many holds", () => new HoldsStore(10_000)),
    }
  }

  async orders(): Promise<{ few: HoldsStore; many: HoldsStore }> {
    return {
      few: await this.#once("few orders", () => new HoldsStore(10, 1_000)),
      many: await this.#once("many orders", () => new HoldsStore(10, 1_000_000)),
    }
  }

  /** Each figure gets new stores: what one leaves keeps a store's scheduled check busy. */
  async close(): Promise<void> {
    for (const store of this.#opened.values()) await store.close()
    this.#opened.clear()
  }

  async #once<Kind extends Store>(name: string, create: () => Kind): Promise<Kind> {
    if (!process.env.TEST_POSTGRES_URL) await globalSetup()
    if (!this.#opened.has(name)) {
      const store = create()
      this.#opened.set(name, store)
      await store.open({ copyCarts: true, cloverTls: true })
    }
    return this.#opened.get(name) as Kind
  }
}

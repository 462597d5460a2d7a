import globalSetup from "../integration-tests/support/global-setup"
import { TestStore } from "../integration-tests/support/store"
import { LedgerStore } from "./ledger-store"
import { PlainStore } from "./plain-store/store"

interface Store {
  open(setup: object): Promise<void>
  close(): Promise<void>
}

/** The stores that the figures share. Each starts when it is first asked for. */
export class Stores {
  readonly #opened = new Map<string, Store>()

  withPlugin(): Promise<TestStore> {
    return this.#once("with plugin", () => new TestStore())
  }

  withoutPlugin(): Promise<PlainStore> {
    return this.#once("without plugin", () => new PlainStore())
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

  async close(): Promise<void> {
    for (const store of this.#opened.values()) await store.close()
  }

  async #once<Kind extends Store>(name: string, create: () => Kind): Promise<Kind> {
    if (this.#opened.size === 0) await globalSetup()
    if (!this.#opened.has(name)) {
      const store = create()
      this.#opened.set(name, store)
      await store.open({})
    }
    return this.#opened.get(name) as Kind
  }
}

import type { Knex } from "@medusajs/framework/mikro-orm/knex"
import type { GatewayClient } from "../../../gateway"
import type { AccountId } from "../models/account"

const TABLE = "first_data_connection_test"
const TIMEOUT_MS = 15_000

/** A tax calculation moves no money, and leaves nothing in the store's reports. */
const PROBE = { subtotal: "1.00", state: "TX", zip: "78701" }

export interface ConnectionTest {
  /** Whether the gateway took the certificate and knew the store number. */
  connected: boolean
  /** Why the probe got no answer. A connected store has one too if it has no tax calculation. */
  reason: string | null
  message: string | null
  gateway_text: string | null
  tested_at: Date
}

const COLUMNS = ["connected", "reason", "message", "gateway_text", "tested_at"]

/** Tests a store's connection, and remembers the result for as long as its certificate stays. */
export class ConnectionTests {
  readonly #db: Knex

  constructor(db: Knex) {
    this.#db = db
  }

  async run(id: AccountId, fingerprint: string, client: GatewayClient): Promise<ConnectionTest> {
    const timeoutMs = Math.min(client.timeoutMs, TIMEOUT_MS)
    const { reason, merchantMessage, gatewayText } = await client.calcTax(PROBE, { timeoutMs })
    const test = {
      connected: !reason || reason.startsWith("tax_") || reason === "account_not_configured",
      reason,
      message: merchantMessage,
      gateway_text: gatewayText,
      tested_at: new Date(),
    }
    return this.keep(id, fingerprint, test)
  }

  async keep(id: AccountId, fingerprint: string, test: ConnectionTest): Promise<ConnectionTest> {
    await this.#db(TABLE)
      .insert({ ...id, fingerprint, ...test })
      .onConflict(["environment", "store_number", "fingerprint"])
      .merge(COLUMNS)
    return test
  }

  async latest(id: AccountId, fingerprint: string): Promise<ConnectionTest | null> {
    const where = { ...id, fingerprint }
    return (await this.#db(TABLE).where(where).first<ConnectionTest>(COLUMNS)) ?? null
  }
}

import { createHash } from "node:crypto"
import type { Knex } from "@medusajs/framework/mikro-orm/knex"
import { LRUCache } from "lru-cache"
import { CLOVER_HOSTS, CloverClient, type Throttle } from "../../../clover"
import { errors, FieldError, SetupError } from "../../../errors"
import type { AccountId } from "../models/account"
import { defaultEnvironmentOf, type Options } from "../options"
import { sharedThrottle } from "./clover-turns"
import { ConnectionTests, type ConnectionTest } from "./connection-tests"
import { Keyring } from "./keyring"
import type { CloverChange, Environment } from "./schema"

const TABLE = "first_data_clover_account"
const TEST_TIMEOUT_MS = 15_000

interface SavedTokens {
  environment: Environment
  merchant_id: string
  public_token: string
  sealed_token: string
}

interface CloverTokens {
  publicToken: string
  privateToken: string
}

/** What a browser needs to show Clover's hosted fields. */
export interface HostedFieldsConfig {
  sdk_url: string
  public_token: string
  merchant_id: string
}

const keyOf = ({
  environment,
  store_number,
}: AccountId): Pick<SavedTokens, "environment" | "merchant_id"> => ({
  environment,
  merchant_id: store_number,
})
const ownerOf = ({ environment, merchant_id }: ReturnType<typeof keyOf>): string =>
  `clover/${environment}/${merchant_id}`

/** Tells one pair of tokens from another, and gives neither away. */
function fingerprintOf({ publicToken, privateToken }: CloverTokens): string {
  return createHash("sha256").update(`${publicToken} ${privateToken}`).digest("hex").slice(0, 16)
}

/** The tokens of every Clover merchant that was ever set up. Its merchant id is its `store_number`. */
export class CloverAccounts {
  readonly #db: Knex
  readonly #options: Options
  readonly #keyring: Keyring
  readonly #tests: ConnectionTests
  readonly #throttle: Throttle
  readonly #clients = new LRUCache<string, CloverClient>({ max: 32 })

  constructor(db: Knex, options: Options, keyring: Keyring) {
    this.#db = db
    this.#options = options
    this.#keyring = keyring
    this.#tests = new ConnectionTests(db)
    this.#throttle = sharedThrottle(db, options.timeoutMs + 5000)
  }

  /** Hosts come from code alone: an admin login cannot redirect the token or the card fields. */
  endpoint(environment: Environment): { url: string; ca?: string; sdk: string } | undefined {
    const own = this.#options.clover?.endpoint
    if (environment === "simulator") return own && { ...own, sdk: new URL("/sdk.js", own.url).href }
    const { api, sdk } = CLOVER_HOSTS[environment === "staging" ? "sandbox" : "production"]
    return { url: api, sdk }
  }

  /** Throws a SetupError that says what is missing. */
  async client(id: AccountId): Promise<CloverClient> {
    const { url, ca } = this.#requireEndpoint(id)
    const tokens = await this.#tokens(id)
    const key = `${id.environment} ${fingerprintOf(tokens)}`
    const { timeoutMs } = this.#options
    const client =
      this.#clients.get(key) ??
      new CloverClient({
        privateToken: tokens.privateToken,
        url,
        ca,
        timeoutMs,
        throttle: this.#throttle,
      })
    this.#clients.set(key, client)
    return client
  }

  async hostedFields(id: AccountId): Promise<HostedFieldsConfig> {
    const { publicToken } = await this.#tokens(id)
    return {
      sdk_url: this.#requireEndpoint(id).sdk,
      public_token: publicToken,
      merchant_id: id.store_number,
    }
  }

  async test(id: AccountId): Promise<ConnectionTest> {
    const [tokens, client] = [await this.#tokens(id), await this.client(id)]
    const timeoutMs = Math.min(this.#options.timeoutMs, TEST_TIMEOUT_MS)
    const given = { publicToken: tokens.publicToken, merchantId: id.store_number }
    const { ok, problem, merchantMessage } = await client.testConnection(given, { timeoutMs })
    const test = {
      connected: ok,
      reason: problem,
      message: merchantMessage,
      gateway_text: null,
      tested_at: new Date(),
    }
    return this.#tests.keep(id, fingerprintOf(tokens), test)
  }

  /** What may be shown of an account, and why it cannot be used, if so. */
  async describe(id: AccountId): Promise<{
    public_token: string | null
    problem: string | null
    last_test: ConnectionTest | null
  }> {
    try {
      const tokens = await this.#tokens(id)
      const last_test = await this.#tests.latest(id, fingerprintOf(tokens))
      return { public_token: tokens.publicToken, problem: null, last_test }
    } catch (error) {
      if (!(error instanceof SetupError)) throw error
      return { public_token: null, problem: error.message, last_test: null }
    }
  }

  /** Saves the tokens of a change, and returns their fingerprint if they are new. */
  async save(
    transaction: Knex,
    environment: Environment,
    change: CloverChange,
  ): Promise<string | null> {
    const id = { environment, store_number: change.merchant_id }
    const field = `clover.${environment}.private_token`
    const present = await this.#tokens(id, transaction).catch((error) => {
      if (!(error instanceof SetupError)) throw error
    })
    const privateToken = change.private_token ?? present?.privateToken
    if (!privateToken) throw new FieldError(field, "Enter this merchant's private token.")
    // The public token goes to every shopper's browser.
    if (privateToken === change.public_token)
      throw new FieldError(field, "The public and the private token must differ.")
    const fingerprint = fingerprintOf({ publicToken: change.public_token, privateToken })
    if (present && fingerprintOf(present) === fingerprint) return null
    if (!this.#keyring.canSeal)
      throw new FieldError(field, errors.encryptionKeyMissing("token").message)
    const sealed_token = this.#keyring.seal(privateToken, ownerOf(keyOf(id)))
    await transaction(TABLE)
      .insert({ ...keyOf(id), public_token: change.public_token, sealed_token })
      .onConflict(["environment", "merchant_id"])
      .merge()
    return fingerprint
  }

  /** Seals again, under the current key, what a previous key sealed. Returns how many. */
  async reseal(): Promise<number> {
    let count = 0
    for (const saved of await this.#db<SavedTokens>(TABLE)) {
      const sealed_token = this.#keyring.reseal(saved.sealed_token, ownerOf(saved))
      if (sealed_token) count += await this.#db(TABLE).where(saved).update({ sealed_token })
    }
    return count
  }

  #requireEndpoint({
    environment,
  }: AccountId): NonNullable<ReturnType<CloverAccounts["endpoint"]>> {
    const endpoint = this.endpoint(environment)
    if (!endpoint) throw errors.simulatorMissing()
    return endpoint
  }

  async #tokens(id: AccountId, db = this.#db): Promise<CloverTokens> {
    const saved = await db<SavedTokens>(TABLE).where(keyOf(id)).first()
    if (saved) {
      const privateToken = this.#keyring.open(saved.sealed_token, ownerOf(saved), "token")
      return { publicToken: saved.public_token, privateToken }
    }
    const { publicToken, privateToken, merchantId } = this.#options.clover ?? {}
    const isInOptions =
      id.environment === defaultEnvironmentOf(this.#options) && id.store_number === merchantId
    if (isInOptions && publicToken && privateToken) return { publicToken, privateToken }
    throw errors.cloverNotSetUp(id.environment)
  }
}

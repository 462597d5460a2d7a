import type { Knex } from "@medusajs/framework/mikro-orm/knex"
import { generateEntityId } from "@medusajs/framework/utils"
import { LRUCache } from "lru-cache"
import { errors, FieldError, SetupError } from "../../../errors"
import { pick } from "../../../framework"
import { CredentialsError, ENDPOINTS, GatewayClient, readCredentialsAsync } from "../../../gateway"
import type { Credentials, Mode } from "../../../gateway"
import type { AccountId, AccountRow } from "../models/account"
import { defaultEnvironmentOf, type Options } from "../options"
import { CloverAccounts } from "./clover-accounts"
import { ConnectionTests, type ConnectionTest } from "./connection-tests"
import { Keyring } from "./keyring"
import type { AccountChange, Environment, Gateway } from "./schema"

const TABLE = "first_data_account"

/** Where a call goes. A ledger row is one, so later calls on a payment follow the first. */
export interface Destination extends AccountId {
  gateway: Gateway
  mode: Mode
}

export interface CertificateSummary {
  subject: string
  fingerprint: string
  expires_at: Date
}

const ownerOf = (id: AccountId): string => `${id.environment}/${id.store_number}`

function summarize({ subject, fingerprint, expiresAt }: Credentials): CertificateSummary {
  return { subject, fingerprint, expires_at: expiresAt }
}

/** The certificates of every store that was ever set up, and the clients that use them. */
export class Accounts {
  readonly tests: ConnectionTests
  readonly clover: CloverAccounts
  readonly #db: Knex
  readonly #options: Options
  readonly #keyring: Keyring
  readonly #clients = new LRUCache<string, GatewayClient>({ max: 32 })
  /** Read once: a PKCS#12 file can take many seconds. */
  #fromOptions?: Promise<Credentials>

  constructor(db: Knex, options: Options) {
    this.tests = new ConnectionTests(db)
    this.#db = db
    this.#options = options
    this.#keyring = new Keyring(options.encryptionKey, options.previousEncryptionKeys)
    this.clover = new CloverAccounts(db, options, this.#keyring)
  }

  get canSave(): boolean {
    return this.#keyring.canSeal
  }

  /** Hosts and trusted authorities come from code alone: an admin login cannot redirect cards. */
  endpoint(environment: Environment): { url: string; ca?: string } | undefined {
    return environment === "simulator" ? this.#options.simulator : { url: ENDPOINTS[environment] }
  }

  /** Throws a SetupError that says what is missing. */
  async client(destination: Destination): Promise<GatewayClient> {
    const endpoint = this.endpoint(destination.environment)
    if (!endpoint) {
      throw errors.simulatorMissing()
    }
    const saved = await this.#find(this.#db, destination)
    const key = [ownerOf(destination), destination.mode, saved?.sealed_pem].join("|")
    const client =
      this.#clients.get(key) ??
      new GatewayClient({
        ...endpoint,
        storeNumber: destination.store_number,
        mode: destination.mode,
        pem: (await this.#credentials(destination, saved)).pem,
        timeoutMs: this.#options.timeoutMs,
      })
    this.#clients.set(key, client)
    return client
  }

  /** Throws a SetupError when there is nothing to test with. */
  async test(destination: Destination): Promise<ConnectionTest> {
    const id = pick(destination, ["environment", "store_number"])
    if (destination.gateway === "clover") return this.clover.test(id)
    const { fingerprint } = await this.#credentials(id, await this.#find(this.#db, id))
    return this.tests.run(id, fingerprint, await this.client(destination))
  }

  /** What may be shown of an account's certificate, and why it cannot be used, if so. */
  async describe(
    id: AccountId,
  ): Promise<{ certificate: CertificateSummary | null; problem: string | null }> {
    const saved = await this.#find(this.#db, id)
    try {
      return { certificate: summarize(await this.#credentials(id, saved)), problem: null }
    } catch (error) {
      if (!(error instanceof SetupError)) throw error
      const certificate = saved
        ? { subject: saved.subject, fingerprint: saved.fingerprint, expires_at: saved.expires_at }
        : null
      return { certificate, problem: error.message }
    }
  }

  /** Saves the certificate of a change, and returns its summary if the change has one. */
  async save(
    transaction: Knex,
    environment: Environment,
    change: AccountChange,
  ): Promise<CertificateSummary | null> {
    const id = { environment, store_number: change.store_number }
    const field = `accounts.${environment}.certificate`
    if (change.certificate === undefined) {
      if (this.#isInOptions(id) || (await this.#find(transaction, id))) return null
      throw new FieldError(field, "Each store number has a certificate of its own. Add this one's.")
    }
    try {
      const credentials = await readCredentialsAsync(change.certificate, change.passphrase)
      const summary = summarize(credentials)
      const values = { ...summary, sealed_pem: this.#keyring.seal(credentials.pem, ownerOf(id)) }
      await transaction(TABLE)
        .insert({ id: generateEntityId(undefined, "fdacc"), ...id, ...values })
        .onConflict(["environment", "store_number"])
        .merge({ ...values, updated_at: new Date() })
      return summary
    } catch (error) {
      if (error instanceof CredentialsError || error instanceof SetupError) {
        throw new FieldError(field, error.message)
      }
      throw error
    }
  }

  /** Seals again, under the current key, what a previous key sealed. Returns how many. */
  async reseal(): Promise<number> {
    const rows = await this.#db<AccountRow>(TABLE)
    let count = await this.clover.reseal()
    for (const { id, sealed_pem, ...account } of rows) {
      const renewed = this.#keyring.reseal(sealed_pem, ownerOf(account))
      if (renewed)
        count += await this.#db(TABLE).where({ id, sealed_pem }).update({ sealed_pem: renewed })
    }
    return count
  }

  #find(db: Knex, { environment, store_number }: AccountId): Promise<AccountRow | undefined> {
    return db<AccountRow>(TABLE).where({ environment, store_number }).first()
  }

  #isInOptions(id: AccountId): boolean {
    const { pem, storeNumber } = this.#options
    return (
      !!pem &&
      id.environment === defaultEnvironmentOf(this.#options) &&
      id.store_number === storeNumber
    )
  }

  async #credentials(id: AccountId, saved: AccountRow | undefined): Promise<Credentials> {
    if (saved) return readCredentialsAsync(this.#keyring.open(saved.sealed_pem, ownerOf(id)))
    const { pem, passphrase } = this.#options
    if (!pem || !this.#isInOptions(id)) {
      throw errors.certificateMissing(id.store_number, id.environment)
    }
    try {
      return await (this.#fromOptions ??= readCredentialsAsync(pem, passphrase))
    } catch (error) {
      if (!(error instanceof CredentialsError)) throw error
      throw errors.pemOptionDamaged(error.message)
    }
  }
}

import { isDeepStrictEqual } from "node:util"
import type { Knex } from "@medusajs/framework/mikro-orm/knex"
import { generateEntityId } from "@medusajs/framework/utils"
import { errors, FieldError } from "../../../errors"
import type { SettingsRow } from "../models/settings"
import type { ChangedValue, SettingsChangeRow } from "../models/settings-change"
import type { Options } from "../options"
import { isPostgresError } from "../postgres-errors"
import type { Accounts, Destination } from "./accounts"
import { DEFAULT_SETTINGS, ENVIRONMENTS } from "./schema"
import type { Environment, Settings, SettingsChange } from "./schema"

const TABLE = "first_data_settings"
const CHANGES = "first_data_settings_change"

export interface CurrentSettings extends Settings {
  /** Rises with every save. */
  version: number
  store_numbers: Partial<Record<Environment, string>>
}

/** Where new calls go. Throws a SetupError when the store number is missing. */
export function destinationOf(settings: CurrentSettings): Destination {
  const { environment, mode } = settings
  const store_number = settings.store_numbers[environment]
  if (store_number) return { gateway: "global_gateway", environment, store_number, mode }
  throw errors.storeNumberMissing(environment)
}

/** Holds only what a merchant changed; the rest follows the options and the defaults. */
export class SettingsStore {
  readonly #db: Knex
  readonly #options: Options
  readonly #accounts: Accounts

  constructor(db: Knex, options: Options, accounts: Accounts) {
    this.#db = db
    this.#options = options
    this.#accounts = accounts
  }

  /** Read on every use, so that a change holds on every server at once. */
  async read(): Promise<CurrentSettings> {
    try {
      return this.#withDefaults(await this.#db<SettingsRow>(TABLE).first())
    } catch (error) {
      if (!isPostgresError(error, "missingTable")) throw error
      throw errors.notMigrated()
    }
  }

  /** Saves all of a change or none of it, and records who made it. */
  async save(change: SettingsChange, actorId: string): Promise<CurrentSettings> {
    const { version, accounts = {}, ...values } = change
    if (values.environment && !this.#accounts.endpoint(values.environment)) {
      throw new FieldError("environment", "The options of withFirstData() name no simulator.")
    }
    return this.#db.transaction(async (transaction) => {
      const row = await transaction<SettingsRow>(TABLE).forUpdate().first()
      const before = this.#withDefaults(row)
      if (version !== undefined && version !== before.version) throw errors.staleSettings()

      const overrides: Record<string, unknown> = { ...row?.overrides }
      const storeNumbers = { ...row?.store_numbers }
      const changes: ChangedValue[] = []
      for (const [field, to] of Object.entries(values)) {
        const from = before[field as keyof Settings]
        if (to === undefined || isDeepStrictEqual(from, to)) continue
        overrides[field] = to
        changes.push({ field, from, to })
      }
      for (const environment of ENVIRONMENTS) {
        const account = accounts[environment]
        if (!account) continue
        const certificate = await this.#accounts.save(transaction, environment, account)
        const [field, from] = [`accounts.${environment}`, before.store_numbers[environment] ?? null]
        if (from !== account.store_number) {
          storeNumbers[environment] = account.store_number
          changes.push({ field: `${field}.store_number`, from, to: account.store_number })
        }
        if (certificate) {
          changes.push({ field: `${field}.certificate`, from: null, to: certificate.fingerprint })
        }
      }
      if (!changes.length) return before

      const next = { version: before.version + 1, overrides, store_numbers: storeNumbers }
      await transaction(TABLE).update({ ...next, updated_at: new Date() })
      await transaction(CHANGES).insert({
        id: generateEntityId(undefined, "fdchg"),
        version: next.version,
        actor_id: actorId,
        changes: JSON.stringify(changes),
      })
      return this.#withDefaults(next)
    })
  }

  /** Who changed what, newest first. */
  history(limit: number, offset: number): Promise<SettingsChangeRow[]> {
    return this.#db<SettingsChangeRow>(CHANGES)
      .orderBy("version", "desc")
      .limit(limit)
      .offset(offset)
  }

  #withDefaults(
    row?: Pick<SettingsRow, "version" | "overrides" | "store_numbers">,
  ): CurrentSettings {
    const environment = this.#accounts.defaultEnvironment
    const given = Object.entries(this.#options.settings).filter(([, value]) => value !== undefined)
    return {
      ...DEFAULT_SETTINGS,
      environment,
      ...Object.fromEntries(given),
      ...row?.overrides,
      version: row?.version ?? 0,
      store_numbers: { [environment]: this.#options.storeNumber, ...row?.store_numbers },
    }
  }
}

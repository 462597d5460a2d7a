import { isDeepStrictEqual } from "node:util"
import type { Knex } from "@medusajs/framework/mikro-orm/knex"
import { generateEntityId } from "@medusajs/framework/utils"
import { errors, FieldError } from "../../../errors"
import type { SettingsRow } from "../models/settings"
import type { ChangedValue, SettingsChangeRow } from "../models/settings-change"
import { defaultEnvironmentOf, type Options } from "../options"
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
  merchant_ids: Partial<Record<Environment, string>>
}

export function hasGlobalGateway({ environment, store_numbers }: CurrentSettings): boolean {
  return Boolean(store_numbers[environment])
}

export function hasOnlyClover(settings: CurrentSettings): boolean {
  return settings.card_gateway === "clover" && !hasGlobalGateway(settings)
}

/** Where new card payments go. Throws a SetupError when that account is missing. */
export function cardDestinationOf(settings: CurrentSettings): Destination {
  const { card_gateway: gateway, environment, mode } = settings
  if (gateway !== "clover") return destinationOf(settings)
  const store_number = settings.merchant_ids[environment]
  if (!store_number) throw errors.cloverNotSetUp(environment)
  if (mode !== "live") throw errors.cloverHasNoTestMode()
  return { gateway, environment, store_number, mode }
}

/** Where new calls to the Global Gateway go. Throws a SetupError when the store number is missing. */
export function destinationOf(settings: CurrentSettings): Destination {
  const { environment, mode } = settings
  const store_number = settings.store_numbers[environment]
  if (store_number) return { gateway: "global_gateway", environment, store_number, mode }
  throw hasOnlyClover(settings)
    ? errors.needsGlobalGateway()
    : errors.storeNumberMissing(environment)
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
    const { version, accounts = {}, clover = {}, ...values } = change
    const hasSimulator = this.#options.simulator ?? this.#options.clover?.endpoint
    if (values.environment === "simulator" && !hasSimulator) {
      throw new FieldError("environment", "The options of withFirstData() name no simulator.")
    }
    return this.#db.transaction(async (transaction) => {
      const row = await transaction<SettingsRow>(TABLE).forUpdate().first()
      const before = this.#withDefaults(row)
      if (version !== undefined && version !== before.version) throw errors.staleSettings()

      const overrides: Record<string, unknown> = { ...row?.overrides }
      const store_numbers = { ...row?.store_numbers }
      const merchant_ids = { ...row?.merchant_ids }
      const changes: ChangedValue[] = []
      /** Adds a value to the history if it is new, and says whether it is. */
      function noteChange(field: string, from: unknown, to: unknown): boolean {
        const isNew = to !== undefined && !isDeepStrictEqual(from, to)
        if (isNew) changes.push({ field, from: from ?? null, to })
        return isNew
      }
      for (const [field, to] of Object.entries(values)) {
        if (noteChange(field, before[field as keyof Settings], to)) overrides[field] = to
      }
      for (const environment of ENVIRONMENTS) {
        const [account, tokens] = [accounts[environment], clover[environment]]
        if (account) {
          const certificate = await this.#accounts.save(transaction, environment, account)
          const [from, to] = [before.store_numbers[environment], account.store_number]
          if (noteChange(`accounts.${environment}.store_number`, from, to))
            store_numbers[environment] = to
          noteChange(`accounts.${environment}.certificate`, null, certificate?.fingerprint)
        }
        if (tokens) {
          const fingerprint = await this.#accounts.clover.save(transaction, environment, tokens)
          const [from, to] = [before.merchant_ids[environment], tokens.merchant_id]
          if (noteChange(`clover.${environment}.merchant_id`, from, to))
            merchant_ids[environment] = to
          noteChange(`clover.${environment}.private_token`, null, fingerprint)
        }
      }
      if (!changes.length) return before

      const next = { version: before.version + 1, overrides, store_numbers, merchant_ids }
      const after = this.#withDefaults(next)
      if (after.card_gateway === "clover" && after.mode !== "live")
        throw new FieldError("mode", errors.cloverHasNoTestMode().message)
      await transaction(TABLE).update({ ...next, updated_at: new Date() })
      await transaction(CHANGES).insert({
        id: generateEntityId(undefined, "fdchg"),
        version: next.version,
        actor_id: actorId,
        changes: JSON.stringify(changes),
      })
      return after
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
    row?: Pick<SettingsRow, "version" | "overrides" | "store_numbers" | "merchant_ids">,
  ): CurrentSettings {
    const environment = defaultEnvironmentOf(this.#options)
    const given = Object.entries(this.#options.settings).filter(([, value]) => value !== undefined)
    const settings: CurrentSettings = {
      ...DEFAULT_SETTINGS,
      environment,
      ...Object.fromEntries(given),
      ...row?.overrides,
      version: row?.version ?? 0,
      store_numbers: { [environment]: this.#options.storeNumber, ...row?.store_numbers },
      merchant_ids: { [environment]: this.#options.clover?.merchantId, ...row?.merchant_ids },
    }
    // Clover calculates neither.
    return hasOnlyClover(settings)
      ? { ...settings, shipping_source: "rule_files", tax_source: "rule_files" }
      : settings
  }
}

import { container } from "@medusajs/framework"
import type { Knex } from "@medusajs/framework/mikro-orm/knex"
import type { ConfigModule, Logger, ModuleJoinerConfig } from "@medusajs/framework/types"
import { defineJoinerConfig, Modules } from "@medusajs/framework/utils"
import medusa from "@medusajs/medusa/package.json"
import { SetupError } from "../../errors"
import { compatibilityWarning } from "../../internals"
import { AttentionList } from "./attention-list"
import { Ledger } from "./ledger"
import { LedgerSearch } from "./ledger-search"
import { Notices } from "./notices"
import { parseOptions, type FirstDataOptions, type Options } from "./options"
import { LedgerExtract } from "./reports/ledger-extract"
import { Reports } from "./reports/reports"
import { Accounts } from "./settings/accounts"
import { SettingsStore } from "./settings/store"
import { SubscriptionEvents } from "./subscriptions/events"
import { Installments } from "./subscriptions/installments"
import { SubscriptionLinks } from "./subscriptions/links"
import { Plans } from "./subscriptions/plans"
import { Subscriptions } from "./subscriptions/subscriptions"

/** The name under which Medusa's container holds the service. */
export const FIRST_DATA_MODULE = "first_data"

interface Dependencies {
  __pg_connection__: Knex
  configModule: ConfigModule
  logger: Logger
}

export type Tables = Pick<FirstDataService, "ledger" | "reports" | "subscriptions" | "installments">

/**
 * The plugin's stored state. It does not extend MedusaService: generated update and delete
 * methods would let any caller rewrite the ledger.
 */
export class FirstDataService {
  readonly accounts: Accounts
  readonly settings: SettingsStore
  readonly ledger: Ledger
  readonly search: LedgerSearch
  readonly attention: AttentionList
  readonly notices: Notices
  readonly reports: Reports
  readonly extract: LedgerExtract
  readonly plans: Plans
  readonly subscriptions: Subscriptions
  readonly installments: Installments
  readonly subscriptionEvents: SubscriptionEvents
  readonly subscriptionLinks: SubscriptionLinks
  readonly timeoutMs: number
  readonly trustedProxies: Options["trustedProxies"]
  /** What is wrong with the store's config, if the plugin was listed without withFirstData(). */
  readonly configProblem: string | null

  /** What the store should know of its Medusa, if the plugin was not tested with that version. */
  versionWarning: string | null = null

  readonly __hooks: Record<
    "onApplicationStart" | "onApplicationPrepareShutdown",
    () => Promise<unknown>
  >
  private readonly db: Knex
  private readonly logger: Logger
  private background: Promise<unknown> = Promise.resolve()

  constructor(
    { __pg_connection__: db, configModule, logger }: Dependencies,
    given: FirstDataOptions = {},
  ) {
    const options = parseOptions(given)
    this.accounts = new Accounts(db, options)
    this.settings = new SettingsStore(db, options, this.accounts)
    this.ledger = new Ledger(db)
    this.search = new LedgerSearch(db)
    this.attention = new AttentionList(db)
    this.notices = new Notices(db, logger)
    this.reports = new Reports(db)
    this.extract = new LedgerExtract(db)
    this.plans = new Plans(db)
    this.subscriptions = new Subscriptions(db)
    this.installments = new Installments(db)
    this.subscriptionEvents = new SubscriptionEvents(db)
    this.subscriptionLinks = new SubscriptionLinks(options, configModule)
    this.timeoutMs = options.timeoutMs
    this.trustedProxies = options.trustedProxies
    this.configProblem = listsOurProviders(configModule)
      ? null
      : "First Data's providers are not registered. In medusa-config, wrap the config in withFirstData() from medusa-plugin-first-data/config."
    this.db = db
    this.logger = logger
    this.__hooks = {
      onApplicationStart: () => this.start(logger),
      onApplicationPrepareShutdown: () => this.background,
    }
  }

  /** Makes all of these writes, or none if one throws. Not for use around a call to a gateway. */
  atomically<Result>(write: (tables: Tables) => Promise<Result>): Promise<Result> {
    return this.db.transaction((db) =>
      write({
        ledger: new Ledger(db),
        reports: new Reports(db),
        subscriptions: new Subscriptions(db),
        installments: new Installments(db),
      }),
    )
  }

  /** For work that Medusa no longer waits for: a call that is cut off has an unknown outcome. */
  finishBeforeShutdown(work: Promise<void>): Promise<unknown> {
    const logged = work.catch((error) => this.logger.error(`First Data: ${String(error)}`))
    this.background = this.background.then(() => logged)
    return logged
  }

  /** Lists no models, which keeps sealed keys and check results out of Medusa's Query. */
  __joinerConfig(): ModuleJoinerConfig {
    return defineJoinerConfig(FIRST_DATA_MODULE, { models: [] })
  }

  /** Says what is missing, and never stops Medusa from booting. */
  private async start(logger: Logger): Promise<void> {
    if (this.configProblem) logger.warn(this.configProblem)
    try {
      this.versionWarning = await compatibilityWarning(container, medusa.version)
      if (this.versionWarning) logger.warn(this.versionWarning)
      await this.settings.read()
      const count = await this.accounts.reseal()
      const sealed = count === 1 ? "certificate or token" : "certificates or tokens"
      if (count) logger.info(`First Data sealed ${count} ${sealed} under the new key.`)
    } catch (error) {
      logger.warn(error instanceof SetupError ? error.message : `First Data: ${String(error)}`)
    }
  }
}

function listsOurProviders({ modules }: ConfigModule): boolean {
  const payment = modules?.[Modules.PAYMENT] as { dependencies?: string[] } | undefined
  return payment?.dependencies?.includes(FIRST_DATA_MODULE) ?? false
}

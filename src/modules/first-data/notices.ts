import type { Knex } from "@medusajs/framework/mikro-orm/knex"
import type { Logger } from "@medusajs/framework/types"
import { LRUCache } from "lru-cache"
import { DAY_MS } from "../../dates"

const TABLE = "first_data_notice"
/** Anyone can provoke a notice, so its writes must be few. */
const REPEAT_MS = 60_000
const SHOWN_MS = 7 * DAY_MS

export interface Notice {
  code: string
  message: string
  seen_at: Date
}

/** Words for whoever runs the store, about a request whose reply goes to a shopper. */
export class Notices {
  readonly #db: Knex
  readonly #logger: Logger
  readonly #reportedAt = new LRUCache<string, number>({ max: 100 })

  constructor(db: Knex, logger: Logger) {
    this.#db = db
    this.#logger = logger
  }

  /** Logs the message and keeps it for the settings page, the latest for each code. Never throws. */
  async report(code: string, message: string): Promise<void> {
    const seen_at = new Date()
    if (seen_at.getTime() - (this.#reportedAt.get(message) ?? 0) < REPEAT_MS) return
    this.#reportedAt.set(message, seen_at.getTime())
    this.#logger.warn(`First Data: ${message}`)
    await this.#db(TABLE)
      .insert({ code, message, seen_at })
      .onConflict("code")
      .merge()
      // The message may be that the tables are missing.
      .catch(() => undefined)
  }

  /** Those of the last week, newest first. */
  async list(): Promise<Notice[]> {
    const since = new Date(Date.now() - SHOWN_MS)
    return this.#db<Notice>(TABLE).where("seen_at", ">", since).orderBy("seen_at", "desc")
  }

  async dismiss(code: string): Promise<void> {
    this.#reportedAt.clear()
    await this.#db(TABLE).where({ code }).delete()
  }
}

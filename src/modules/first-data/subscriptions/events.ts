import type { Knex } from "@medusajs/framework/mikro-orm/knex"

const TABLE = "first_data_schedule_event"

/** The keys of the events that have been emitted for each subscription. */
export class SubscriptionEvents {
  readonly #db: Knex

  constructor(db: Knex) {
    this.#db = db
  }

  keysOf(schedule_id: string): Promise<string[]> {
    return this.#db(TABLE).where({ schedule_id }).pluck("key")
  }

  /**
   * Runs `emit` unless some server has for this key. The row commits after it, so an emit that
   * fails is left for the next sync, and a second server waits to learn whether it did.
   */
  async once(schedule_id: string, key: string, emit: () => Promise<void>): Promise<void> {
    await this.#db.transaction(async (transaction) => {
      const claim = transaction(TABLE).insert({ schedule_id, key }).onConflict().ignore()
      if ((await claim.returning("key")).length) await emit()
    })
  }
}

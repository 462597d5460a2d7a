import { setTimeout as sleep } from "node:timers/promises"
import type { Knex } from "@medusajs/framework/mikro-orm/knex"
import type { Throttle } from "../../../clover"

const TABLE = "first_data_clover_turn"
/** Clover takes 5 calls at once and 16 a second. Five slots that rest this long make 15 at most. */
const REST_MS = 340
const POLL_MS = 25

/** Keeps all of a store's servers together inside Clover's rate limits. No call outlasts `leaseMs`. */
export function sharedThrottle(db: Knex, leaseMs: number): Throttle {
  const after = (ms: number): Knex.Raw => db.raw("clock_timestamp() + ? * interval '1 ms'", [ms])

  async function claim(signal: AbortSignal): Promise<number> {
    const free = db(TABLE)
      .select("slot")
      .where("free_at", "<=", after(0))
      .limit(1)
      .forUpdate()
      .skipLocked()
    while (true) {
      signal.throwIfAborted()
      const [row] = await db(TABLE)
        .where("slot", free)
        .update({ free_at: after(leaseMs) })
        .returning("slot")
      if (row) return row.slot
      await sleep(POLL_MS)
    }
  }

  // Only the first in line asks the database.
  let line: Promise<unknown> = Promise.resolve()
  return async (signal) => {
    const claimed = line.then(() => claim(signal))
    line = claimed.catch(() => {})
    const slot = await claimed
    // A slot that cannot be freed comes back when its lease ends.
    return () =>
      void db(TABLE)
        .where({ slot })
        .update({ free_at: after(REST_MS) })
        .catch(() => {})
  }
}

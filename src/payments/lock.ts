import { randomUUID } from "node:crypto"
import { setTimeout as sleep } from "node:timers/promises"
import { refused } from "./errors"
import type { Services } from "./services"

// The same as Medusa's lock on a cart that is being completed.
const WAIT_MS = 30_000
const HOLD_SECONDS = 120
const POLL_MS = 100

/**
 * Keeps Medusa's records tidy under repeated clicks; the ledger's constraints keep the money right.
 * Not `locking.execute`, whose Postgres provider holds a transaction open for the whole job.
 */
export async function withLock<T>(
  { locking }: Services,
  key: string,
  run: () => Promise<T>,
): Promise<T> {
  const ownerId = randomUUID()
  const giveUpAt = Date.now() + WAIT_MS
  const acquire = (): Promise<boolean> =>
    locking.acquire(key, { ownerId, expire: HOLD_SECONDS }).then(
      () => true,
      () => false,
    )
  while (!(await acquire())) {
    if (Date.now() > giveUpAt) {
      throw refused(
        "This payment is still being processed. Check again in a minute.",
        "in_progress",
      )
    }
    await sleep(POLL_MS)
  }
  try {
    return await run()
  } finally {
    await locking.release(key, { ownerId })
  }
}

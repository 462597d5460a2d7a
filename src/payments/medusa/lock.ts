import { randomUUID } from "node:crypto"
import { setTimeout as sleep } from "node:timers/promises"
import { refused } from "../../framework"
import { CART_LOCK_SECONDS } from "../../internals"
import type { Services } from "./services"

const WAIT_MS = 30_000
const POLL_MS = 25

/** Keeps the routes, subscribers and the scheduled check from working on one order at once. */
export function orderLock(id: string): string {
  return `first-data:order:${id}`
}

/**
 * Returns the lock's release, or nothing while another has it. Locks keep Medusa's records tidy
 * under repeated clicks; the ledger's constraints keep the money right. Not `locking.execute`,
 * whose Postgres provider holds a transaction open for the whole job.
 */
export async function tryLock(
  { locking }: Services,
  key: string,
): Promise<(() => Promise<unknown>) | undefined> {
  const ownerId = randomUUID()
  return locking.acquire(key, { ownerId, expire: CART_LOCK_SECONDS }).then(
    // A lock that cannot be released runs out by itself.
    () => () => locking.release(key, { ownerId }).catch(() => false),
    () => undefined,
  )
}

export async function withLock<T>(
  services: Services,
  key: string,
  run: () => Promise<T>,
): Promise<T> {
  for (const giveUpAt = Date.now() + WAIT_MS; Date.now() < giveUpAt; await sleep(POLL_MS)) {
    const release = await tryLock(services, key)
    if (release) return run().finally(release)
  }
  throw refused("This payment is still being processed. Check again in a minute.", "in_progress")
}

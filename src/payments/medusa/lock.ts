import { randomUUID } from "node:crypto"
import { setTimeout as sleep } from "node:timers/promises"
import { errors, messageOf } from "../../errors"
import { CART_LOCK_SECONDS, isLockTaken, removeExpiredLock } from "../../internals"
import type { Services } from "./services"

const WAIT_MS = 30_000
const POLL_MS = 25
/** A Redis client keeps a command for as long as it is trying to reconnect. */
const OUTAGE_MS = 10_000

/** Keeps the routes and the scheduled check from working on one order at once. */
export function orderLock(id: string): string {
  return `first-data:order:${id}`
}

/**
 * Returns the lock's release, or nothing while another has it. Locks keep Medusa's records tidy
 * under repeated clicks; the ledger's constraints keep the money right. Not `locking.execute`,
 * whose Postgres provider holds a transaction open for the whole job.
 */
export async function tryLock(
  services: Services,
  key: string,
): Promise<(() => Promise<unknown>) | undefined> {
  const { locking, logger } = services
  const ownerId = randomUUID()
  // A lock that cannot be released runs out by itself.
  const release = (): Promise<unknown> => inTime(locking.release(key, { ownerId })).catch(() => {})
  try {
    await inTime(locking.acquire(key, { ownerId, expire: CART_LOCK_SECONDS }))
    return release
  } catch (error) {
    if (isLockTaken(error)) {
      const hadExpired = await removeExpiredLock(services.__pg_connection__, key)
      return hadExpired ? tryLock(services, key) : undefined
    }
    // The provider may yet grant it, when it is back.
    void release()
    logger.error(`First Data could not reach Medusa's locking provider: ${messageOf(error)}`)
    throw errors.lockingUnavailable()
  }
}

function inTime<T>(answer: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(reject, OUTAGE_MS, new Error("It gave no answer."))
    answer.then(resolve, reject).finally(() => clearTimeout(timer))
  })
}

export async function withLock<T>(
  services: Services,
  key: string,
  run: () => Promise<T>,
  waitMs = WAIT_MS,
): Promise<T> {
  const giveUpAt = Date.now() + waitMs
  let release = await tryLock(services, key)
  while (!release && Date.now() < giveUpAt) {
    await sleep(POLL_MS)
    release = await tryLock(services, key)
  }
  if (release) return run().finally(release)
  throw errors.locked()
}

import type { Knex } from "@medusajs/framework/mikro-orm/knex"

/** For how long Medusa locks a cart that it is completing. */
export const CART_LOCK_SECONDS = 120

/** The key of that lock. */
export function cartLock(cartId: string): string {
  return cartId
}

/** Only their words tell a lock that someone else has from a locking provider that is down. */
export function isLockTaken(error: unknown): boolean {
  return /Failed to acquire lock|is already locked/.test(String(error))
}

let hasLockTable: boolean | undefined

/** Medusa's Postgres provider stores a lock's expiry and ignores it, so a killed server's stays. */
export async function removeExpiredLock(db: Knex, key: string): Promise<boolean> {
  hasLockTable ??= await db.schema.hasColumn("locking", "expiration")
  if (!hasLockTable) return false
  return (await db("locking").where({ id: key }).whereRaw("expiration < now()").delete()) > 0
}

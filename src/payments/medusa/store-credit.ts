import { cartLock, deleteCartDebits } from "../../internals"
import { paymentRequestFor } from "./context"
import { tryLock } from "./lock"
import { readSession } from "./payment"
import { readPayable } from "./read-purchase"
import type { Services } from "./services"

/**
 * Restores the gift cards and store credit of a cart whose payment is being refused. It runs
 * inside the completion, under the cart's lock, so a second click finds the balance whole.
 * Never throws: the shopper has to read the refusal.
 */
export async function restoreStoreCredit(services: Services, sessionId: string): Promise<void> {
  const { store_credit, first_data } = services
  if (!store_credit) return
  try {
    const cartId = await readCartInCompletion(services, sessionId)
    if (cartId) await deleteCartDebits(store_credit, cartId)
  } catch (error) {
    await first_data.notices.report(
      "store_credit_not_restored",
      `The payment session ${sessionId} was refused, and its cart's gift cards and store credit could not be restored. Credit them by hand. ${(error as Error).message}`,
    )
  }
}

/** Nothing when the session pays for an order that stays, and with it what it has used. */
async function readCartInCompletion(services: Services, sessionId: string): Promise<string | null> {
  const session = await readSession(services, sessionId)
  if (!session) return null
  const { cartId, collectionId } = await readPayable(services, session.payment_collection_id)
  if (!cartId || paymentRequestFor(collectionId)) return null
  if (paymentRequestFor(cartId)) return cartId

  // A store's own code may complete a cart outside our requests. Only the lock tells of that.
  const release = await tryLock(services, cartLock(cartId))
  await release?.()
  return release ? null : cartId
}

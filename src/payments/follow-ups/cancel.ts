import { refused, toCents } from "../../framework"
import { replacementOf } from "../../internals"
import { readChargeOfSession, release, requireReversed, sendVoid } from "../calls"
import {
  addPayment,
  cancelSession,
  paymentRequestFor,
  readOrder,
  readPayment,
  readSession,
  withLock,
} from "../medusa"
import type { Services } from "../medusa"
import { stopSchedules } from "../recurring"
import { decideCancel, errorOf, isLive, requireNoOpenChange, roomIn } from "../rules"
import type { Charge, Collection, PaymentBooks } from "../rules"
import { withBooks } from "./with-books"

/** What is left of the cart's lock after the longest authorization. */
const ROLLBACK_TIMEOUT_MS = 30_000

/**
 * Medusa cancels a payment for three reasons and does not say which: its order is being edited,
 * its checkout is being rolled back, or it is really unwanted.
 */
export async function cancel(services: Services, paymentId: string): Promise<void> {
  const payment = await readPayment(services, { id: paymentId })
  if (!payment) return
  await withBooks(services, payment.payment_session_id, async (own) => {
    // A hold that was carried to another payment is no longer this one's.
    if (!own) return
    const isEdit = replacementFor(own) !== undefined
    if (!isEdit && isInCheckout(own.charge)) return rollBack(services, own.charge)

    const decision = decideCancel(own.charge)
    if (decision.do === "refuse") throw errorOf(decision)
    if (decision.do === "nothing" || (isEdit && (await carryHold(services, own)))) return
    await voidHold(services, own)
  })
}

/** Medusa could not store the payment for an approval. Another request may have stored it. */
export function abandon(services: Services, sessionId: string): Promise<void> {
  return withBooks(services, sessionId, async (own) => {
    const charge = own ? undefined : await readChargeOfSession(services, sessionId)
    // An order's approval is worth keeping: the scheduled check makes its payment later.
    if (!charge || !isInCheckout(charge)) return
    await rollBack(services, charge)
    if (await readSession(services, sessionId)) return
    // In place of Medusa's "not found": a new session, as from another tab, deletes the one in use.
    throw refused(
      "Your payment was interrupted, and you will not be charged for it. Please try again.",
      "session_replaced",
    )
  })
}

function replacementFor({ order, payment }: PaymentBooks): Collection | undefined {
  if (!order || order.status === "canceled" || payment.canceled_at) return undefined
  return replacementOf(order, payment.payment_collection_id)
}

function isInCheckout({ opening }: Charge): boolean {
  return paymentRequestFor(opening.cart_id) !== undefined
}

async function rollBack(services: Services, approval: Charge): Promise<void> {
  const { opening } = await release(services, approval)
  await services.first_data.ledger.setOrder(opening.scope, null)
  const charge = { ...approval, opening: { ...opening, order_id: null } }
  // Or the next request in line for the cart would place an order on it without asking us.
  const sessionId = opening.payment_session_id ?? ""
  if (await readSession(services, sessionId)) await cancelSession(services, sessionId)
  try {
    const options = { timeoutMs: ROLLBACK_TIMEOUT_MS }
    if (isLive(charge)) requireReversed(await sendVoid(services, charge, options))
  } finally {
    await stopSchedules(services, opening.scope)
  }
}

/**
 * There is no card to authorize again, so the hold moves to the edit's new collection. Says whether
 * that needs any of it.
 */
async function carryHold(services: Services, own: PaymentBooks): Promise<boolean> {
  const { order_id: orderId, released_at } = own.charge.opening
  if (!orderId || released_at) return false
  // Medusa cancels a collection's payments all at once, and they share the new one.
  return withLock(services, `first-data:carry:${orderId}`, async () => {
    const collection = replacementFor({ ...own, order: await readOrder(services, orderId) })
    if (!collection || toCents(roomIn(collection)) <= 0) return false
    const target = { orderId, collectionId: collection.id, amount: roomIn(collection) }
    await addPayment(services, own.charge, target)
    return true
  })
}

async function voidHold(services: Services, { charge, order }: PaymentBooks): Promise<void> {
  // Cancelling such an order fails after this, and would leave it standing without its hold.
  requireNoOpenChange(order)
  requireReversed(await sendVoid(services, await release(services, charge)))
}

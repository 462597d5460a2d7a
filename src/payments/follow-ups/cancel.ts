import { errors } from "../../errors"
import { toCents } from "../../framework"
import { replacementOf } from "../../internals"
import { abandon, readChargeOfSession, requireReversed, sendVoid } from "../calls"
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
import { decideCancel, isLive, requireNoOpenChange, roomIn } from "../rules"
import type { Charge, Collection, PaymentSnapshot } from "../rules"
import { stopSubscriptions } from "../subscriptions"
import { withPayment } from "./with-payment"

/** What is left of the cart's lock after the longest authorization. */
const ROLLBACK_TIMEOUT_MS = 30_000

/**
 * Medusa cancels a payment for three reasons and does not say which: its order is being edited,
 * its checkout is being rolled back, or it is really unwanted.
 */
export async function cancel(services: Services, paymentId: string): Promise<void> {
  const payment = await readPayment(services, { id: paymentId })
  if (!payment) return
  await withPayment(services, payment.payment_session_id, async (own) => {
    // A hold that was carried to another payment is no longer this one's.
    if (!own) return
    const isEdit = replacementFor(own) !== undefined
    if (!isEdit && isInCheckout(own.charge)) return rollBack(services, own.charge)

    const decision = decideCancel(own.charge)

    if (decision.do === "nothing" || (isEdit && (await carryHold(services, own)))) return
    await voidHold(services, own)
  })
}

/** Medusa could not store the payment for an approval. Another request may have stored it. */
export function cancelUnstored(services: Services, sessionId: string): Promise<void> {
  return withPayment(services, sessionId, async (own) => {
    const charge = own ? undefined : await readChargeOfSession(services, sessionId)
    // An order's approval is worth keeping: the scheduled check makes its payment later.
    if (!charge || !isInCheckout(charge)) return
    await rollBack(services, charge)
    if (await readSession(services, sessionId)) return
    // In place of Medusa's "not found": a new session, as from another tab, deletes the one in use.
    throw errors.sessionReplaced()
  })
}

function replacementFor({ order, payment }: PaymentSnapshot): Collection | undefined {
  if (!order || order.status === "canceled" || payment.canceled_at) return undefined
  return replacementOf(order, payment.payment_collection_id)
}

function isInCheckout({ initial }: Charge): boolean {
  return paymentRequestFor(initial.cart_id) !== undefined
}

async function rollBack(services: Services, approval: Charge): Promise<void> {
  const { initial } = await abandon(services, approval)
  await services.first_data.ledger.setOrder(initial.scope, null)
  const charge = { ...approval, initial: { ...initial, order_id: null } }
  // Or the next request in line for the cart would place an order on it without asking us.
  const sessionId = initial.payment_session_id ?? ""
  if (await readSession(services, sessionId)) await cancelSession(services, sessionId)
  try {
    const options = { timeoutMs: ROLLBACK_TIMEOUT_MS }
    if (isLive(charge)) requireReversed(await sendVoid(services, charge, options))
  } finally {
    if (paymentRequestFor(initial.cart_id)?.agreement)
      await stopSubscriptions(services, initial.scope)
  }
}

/**
 * There is no card to authorize again, so the hold moves to the edit's new collection. Says whether
 * that needs any of it.
 */
async function carryHold(services: Services, own: PaymentSnapshot): Promise<boolean> {
  const { order_id: orderId, released_at } = own.charge.initial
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

async function voidHold(services: Services, { charge, order }: PaymentSnapshot): Promise<void> {
  // Cancelling such an order fails after this, and would leave it open without its hold.
  requireNoOpenChange(order)
  requireReversed(await sendVoid(services, await abandon(services, charge)))
}

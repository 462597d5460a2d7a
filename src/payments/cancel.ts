import { money, toCents } from "./amounts"
import { attach } from "./attach"
import { thenReview } from "./attention/review"
import { readChargeOfSession, requireApproval } from "./charges"
import { refused } from "./errors"
import { release, sendVoid } from "./give-back"
import { withLock } from "./lock"
import { cancelSession } from "./medusa/corrections"
import { readOrder, roomIn, type Collection, type Order } from "./medusa/order"
import { readPayment, type Payment } from "./medusa/payment"
import { cardOf, paymentRequestFor } from "./payment-request"
import { stopSchedules } from "./recurring/checkout"
import { HOLD_WILL_LAPSE, isLive, standingOf, takenBy, type Charge } from "./rules/charge"
import { IN_PROGRESS, UNRESOLVED } from "./rules/follow-up"
import { decideAfresh } from "./send"
import type { Services } from "./services"

/** What is left of the cart's lock after the longest authorization. */
const ROLLBACK_TIMEOUT_MS = 30_000
/** An edit makes its new collection moments before it cancels the old one. */
const EDIT_WINDOW_MS = 60_000

/**
 * Medusa cancels a payment for three reasons and says which only by its state: a checkout is being
 * rolled back, an order is being edited, or the payment is really unwanted.
 */
export async function cancel(services: Services, paymentId: string): Promise<void> {
  const payment = await readPayment(services, { id: paymentId })
  if (!payment) return

  await decideAfresh(async () => {
    // A hold that was carried to another payment is no longer this one's.
    const charge = await readChargeOfSession(services, payment.payment_session_id)
    if (!charge) return
    await thenReview(services, charge.opening.gateway_order_id, async () => {
      if (paymentRequestFor(charge.opening.cart_id)) return rollBack(services, charge)
      if (!needsVoid(charge)) return
      if (await carryHold(services, charge, payment)) return
      await voidApproval(services, await release(services, charge))
    })
  })
}

/** Medusa could not store the payment for an approval. Another request may have stored it. */
export function abandon(services: Services, sessionId: string): Promise<void> {
  return decideAfresh(async () => {
    const charge = await readChargeOfSession(services, sessionId)
    if (!charge || (await readPayment(services, { payment_session_id: sessionId }))) return
    // An order's approval is worth keeping: the scheduled check makes its payment later.
    if (!paymentRequestFor(charge.opening.cart_id)) return
    await thenReview(services, charge.opening.gateway_order_id, () => rollBack(services, charge))
  })
}

function needsVoid(charge: Charge): boolean {
  switch (standingOf(charge)) {
    case "refused":
    case "voided":
    case "returned":
    case "lapsing":
      return false
    case "in_flight":
      throw refused(IN_PROGRESS.message, IN_PROGRESS.code)
    case "unknown":
      throw refused(UNRESOLVED.message, UNRESOLVED.code)
    case "taken":
      if (takenBy(charge) === 0) return false
      throw refused(
        `${money(takenBy(charge))} of this payment has been captured and stays captured. To give it back, refund it.`,
        "already_captured",
      )
    case "held":
      return true
  }
}

async function voidApproval(services: Services, charge: Charge, timeoutMs?: number): Promise<void> {
  const row = await sendVoid(services, charge, { timeoutMs })
  if (row.reason !== HOLD_WILL_LAPSE) requireApproval(row)
}

async function rollBack(services: Services, approval: Charge): Promise<void> {
  const { opening } = await release(services, approval)
  await services.first_data.ledger.setOrder(opening.scope, null)
  const charge = { ...approval, opening: { ...opening, order_id: null } }

  // Or the next request in line for the cart would place an order on it without asking us.
  await cancelSession(services, opening.payment_session_id ?? "")

  try {
    if (isLive(charge)) await voidApproval(services, charge, ROLLBACK_TIMEOUT_MS)
  } finally {
    await stopSchedules(services, opening.scope, cardOf(paymentRequestFor(opening.cart_id)))
  }
}

/** An edit cancels the collection before its payments; cancelling an order does so after. */
function replacementOf(order: Order | undefined, payment: Payment): Collection | undefined {
  if (!order || order.status === "canceled" || payment.canceled_at) return undefined
  const collections = order.payment_collections.toSorted((a, b) => a.id.localeCompare(b.id))
  const own = collections.find(({ id }) => id === payment.payment_collection_id)
  const newest = collections.at(-1)
  const isReplaced =
    (own?.status === "canceled" || own?.status === "partially_captured") &&
    newest !== own &&
    newest?.status !== "canceled" &&
    Date.now() - new Date(newest?.created_at ?? 0).getTime() < EDIT_WINDOW_MS
  return isReplaced ? newest : undefined
}

/** There is no card to authorize again, so the hold moves to the edit's new collection. */
async function carryHold(services: Services, charge: Charge, payment: Payment): Promise<boolean> {
  const { order_id: orderId, released_at } = charge.opening
  if (!orderId || released_at) return false
  // Medusa cancels a collection's payments all at once, and they share the new one.
  return withLock(services, `first-data:carry:${orderId}`, async () => {
    const collection = replacementOf(await readOrder(services, orderId), payment)
    if (!collection || toCents(roomIn(collection)) <= 0) return false
    await attach(services, charge, {
      orderId,
      collectionId: collection.id,
      amount: roomIn(collection),
    })
    return true
  })
}

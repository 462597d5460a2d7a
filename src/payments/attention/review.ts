import { dollars } from "../../gateway"
import type { Closing, Finding } from "../../modules/first-data/attention-list"
import { readCharge } from "../charges"
import { messageOf } from "../errors"
import { readOrder } from "../medusa/order"
import { readPayment } from "../medusa/payment"
import { readOrderIdOfCart } from "../medusa/purchase"
import { isGatewayAllowed } from "../payment-request"
import { rowsOf } from "../rules/charge"
import type { Services } from "../services"
import { isOld, type Books } from "./books"
import { findingsOn, nextReview } from "./findings"

/** Emitted once for each new entry of the needs-attention list. */
export const ATTENTION_EVENT = "first-data.attention.opened"

export interface AttentionEvent {
  id: string
  kind: Finding["kind"]
  message: string
  amount: string
  order_id: string | null
  cart_id: string | null
}

const BY_ITSELF: Closing = { closed_by: null, note: null }

export async function readBooks(
  services: Services,
  gatewayOrderId: string,
): Promise<Books | undefined> {
  const now = new Date()
  const charge = await readCharge(services, gatewayOrderId)
  if (!charge) return undefined
  const { payment_session_id, cart_id, order_id, created_at, resolved_at } = charge.opening
  const payment =
    payment_session_id && charge.isCurrent
      ? await readPayment(services, { payment_session_id })
      : undefined
  // While a cart is being completed it has an order that may yet be rolled back.
  const isPastCheckout = cart_id && (resolved_at || isOld(created_at, now))
  const orderId = order_id ?? (isPastCheckout ? await readOrderIdOfCart(services, cart_id) : null)
  return { charge, payment, order: orderId ? await readOrder(services, orderId) : undefined, now }
}

export async function list(
  { first_data, event_bus }: Services,
  subject: string,
  findings: Finding[],
  closing: Closing = BY_ITSELF,
): Promise<void> {
  for (const entry of await first_data.attention.sync(subject, findings, closing)) {
    const { id, kind, message, order_id, cart_id } = entry
    const data: AttentionEvent = {
      id,
      kind,
      message,
      order_id,
      cart_id,
      amount: dollars(entry.amount_cents),
    }
    await event_bus.emit({ name: ATTENTION_EVENT, data })
  }
}

/**
 * Brings a charge's entries up to date, and says whether it could. It moves no money and never
 * throws: the scheduled check comes back to any row that this could not review.
 */
export async function review(
  services: Services,
  gatewayOrderId: string,
  closing: Closing = BY_ITSELF,
): Promise<boolean> {
  try {
    const books = await readBooks(services, gatewayOrderId)
    if (!books) return true
    await list(services, gatewayOrderId, findingsOn(books), closing)
    await services.first_data.ledger.scheduleReview(rowsOf(books.charge), nextReview(books))
    return true
  } catch (error) {
    services.logger.error(`First Data could not review ${gatewayOrderId}: ${messageOf(error)}`)
    return false
  }
}

export async function thenReview<T>(
  services: Services,
  gatewayOrderId: string,
  run: () => Promise<T>,
): Promise<T> {
  try {
    return await run()
  } finally {
    // A repair is half done at this point, and is reviewed when it is over.
    if (isGatewayAllowed()) await review(services, gatewayOrderId)
  }
}

import type { MedusaContainer } from "@medusajs/framework/types"
import type { Tender } from "../../backends"
import { errors } from "../../errors"
import { toCents } from "../../framework"
import { cartLock } from "../../internals"
import { orNoneIfUnmigrated } from "../../modules/first-data/postgres-errors"
import { connectAhead, readChargeOfSession } from "../calls"
import {
  clearPayments,
  readCollectionOfCart,
  readOrder,
  readOrderIdOfCart,
  readPlansOfCart,
  readPurchase,
  readSessionsOfCart,
  servicesOf,
  withLock,
  withPaymentRequest,
} from "../medusa"
import type { Services } from "../medusa"
import { centsDueOn, isLive, isOurProvider, PROVIDER_IDS } from "../rules"
import type { Collection, Payment, PaymentRequest } from "../rules"
import { withPlans } from "../subscriptions"
import { syncOrder } from "../sync"
import { completeFreeCart } from "./free-cart"
import { payCollection } from "./pay-order"

export interface Completion extends PaymentRequest {
  /** The cart has a plan, and nothing to pay. */
  isFree?: boolean
}

/** What an attempt to complete a cart has left in Medusa. */
interface EarlierAttempt {
  collection: Collection | undefined
  orderId: string | null
}

/**
 * Runs before Medusa completes a cart, and returns the request to hold while it does. Left alone,
 * Medusa would place an order on a voided payment, and hand back an order that a crash left unpaid.
 */
export async function prepareCompletion(
  container: MedusaContainer,
  given: PaymentRequest,
): Promise<Completion> {
  const services = servicesOf(container)
  const { payableId: cartId, tender } = given
  connectAhead(services, given, cartId)
  const [earlier, plans] = await Promise.all([
    readEarlierAttempt(services, cartId),
    readPlansOfCart(services, cartId),
  ])
  // Null, and not left out: a plan that the cart has by the time it is locked must be agreed to.
  const planless = { ...given, agreement: null }
  if (isPlaced(earlier)) return planless
  if (plans.length && toCents((await readPurchase(services, "cart", cartId)).total) <= 0) {
    return { ...planless, isFree: true }
  }
  const request = plans.length ? await withPlans(container, planless) : planless
  if (tender && !earlier.orderId) await requireSessionFor(services, tender, cartId)
  if (hasLeftovers(earlier)) {
    // A completion that is still running looks the same, so wait for its lock and look again.
    await withLock(services, cartLock(cartId), () => repairLeftovers(container, request))
  }
  return request
}

/** Holds a prepared request while `complete` has Medusa complete its cart. */
export function runCompletion<Reply>(
  container: MedusaContainer,
  request: Completion,
  complete: () => Promise<Reply>,
): Promise<Reply> {
  if (request.isFree) return completeFreeCart(container, request, complete)
  return withPaymentRequest(servicesOf(container), request, complete)
}

/** Most carts have had none, and another provider's checkout should not wait to learn more. */
async function readEarlierAttempt(services: Services, id: string): Promise<EarlierAttempt> {
  const [orderId, rows] = await Promise.all([
    readOrderIdOfCart(services, id),
    services.first_data.ledger.read(id).catch(orNoneIfUnmigrated),
  ])
  const collection = orderId || rows.length ? await readCollectionOfCart(services, id) : undefined
  return { collection, orderId }
}

function isPlaced({ collection, orderId }: EarlierAttempt): boolean {
  return Boolean(orderId && collection?.payments.length)
}

function oursAmong<T extends { provider_id: string }>(records: T[] = []): T[] {
  return records.filter(({ provider_id }) => isOurProvider(provider_id))
}

async function requireSessionFor(
  services: Services,
  { method }: Tender,
  cartId: string,
): Promise<void> {
  const providerIds = (await readSessionsOfCart(services, cartId)).map((each) => each.provider_id)
  if (!providerIds.length || providerIds.includes(PROVIDER_IDS[method])) return
  throw errors.wrongProvider()
}

/** An order of ours without its payment, or a payment of ours without its order. */
function hasLeftovers({ collection, orderId }: EarlierAttempt): boolean {
  const sessions = oursAmong(collection?.payment_sessions)
  if (orderId) return sessions.length > 0
  const hasPayment = oursAmong(collection?.payments).length > 0
  return hasPayment || sessions.some(({ status }) => status === "canceled")
}

async function repairLeftovers(container: MedusaContainer, request: PaymentRequest): Promise<void> {
  const services = servicesOf(container)
  const { collection, orderId } = await readEarlierAttempt(services, request.payableId)
  if (!collection || isPlaced({ collection, orderId })) return
  // The ledger keeps their story. Left in Medusa, they would show the new order as refunded.
  if (!orderId) return clearPayments(services, collection, await deadPayments(services, collection))

  const order = await readOrder(services, orderId)
  if (!order || centsDueOn(order, collection.id) === 0) return
  const isCheck = collection.payment_sessions.some(
    (each) => each.provider_id === PROVIDER_IDS.check,
  )
  const method = request.tender?.method ?? (isCheck ? "check" : "card")
  await payCollection(container, { ...request, payableId: collection.id }, method)
}

async function deadPayments(services: Services, collection: Collection): Promise<Payment[]> {
  const dead: Payment[] = []
  for (const payment of oursAmong(collection.payments)) {
    const charge = await readChargeOfSession(services, payment.payment_session_id)
    const isUsable = charge && isLive(charge) && !charge.initial.released_at
    const hasSession = collection.payment_sessions.some(
      ({ id }) => id === payment.payment_session_id,
    )
    if (!isUsable || !hasSession || payment.canceled_at) dead.push(payment)
  }
  return dead
}

/** A subscription's start is announced at once, and not by the next scheduled check. */
export async function finishCompletion(
  container: MedusaContainer,
  { payableId, agreement, isFree }: Completion,
): Promise<void> {
  if (!agreement && !isFree) return
  const orderId = await readOrderIdOfCart(servicesOf(container), payableId).catch(() => null)
  if (orderId) await syncOrder(container, orderId)
}

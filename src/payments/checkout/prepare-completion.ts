import type { MedusaContainer } from "@medusajs/framework/types"
import { invalid } from "../../framework"
import { cartLock } from "../../internals"
import { readChargeOfSession } from "../calls"
import {
  clearPayments,
  readCollectionOfCart,
  readOrder,
  readOrderIdOfCart,
  servicesOf,
  withLock,
} from "../medusa"
import type { Services } from "../medusa"
import { withPlans } from "../recurring"
import { centsDueOn, isLive, isOurProvider, PROVIDER_IDS } from "../rules"
import type { Collection, Payment, PaymentRequest, Tender } from "../rules"
import { payCollection } from "./pay-order"

interface Cart {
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
): Promise<PaymentRequest> {
  const services = servicesOf(container)
  const cart = await readCart(services, given.payableId)
  // Null, and not left out: should that order be rolled back, a plan still has to be agreed to.
  const request = isPlaced(cart)
    ? { ...given, agreement: null }
    : await withPlans(container, given, cart.collection)
  requireSessionFor(request.tender, cart)
  if (hasLeftovers(cart)) {
    // A completion that is still running looks the same, so wait for its lock and look again.
    await withLock(services, cartLock(request.payableId), () => mendLeftovers(services, request))
  }
  return request
}

async function readCart(services: Services, id: string): Promise<Cart> {
  const [collection, orderId] = await Promise.all([
    readCollectionOfCart(services, id),
    readOrderIdOfCart(services, id),
  ])
  return { collection, orderId }
}

function isPlaced({ collection, orderId }: Cart): boolean {
  return Boolean(orderId && collection?.payments.length)
}

function oursAmong<T extends { provider_id: string }>(records: T[] = []): T[] {
  return records.filter(({ provider_id }) => isOurProvider(provider_id))
}

function requireSessionFor(tender: Tender | null, { collection, orderId }: Cart): void {
  if (!tender || orderId) return
  const wanted = PROVIDER_IDS[tender.method]
  const providers = collection?.payment_sessions.map(({ provider_id }) => provider_id) ?? []
  if (!providers.length || providers.includes(wanted)) return
  throw invalid(
    "Another way to pay has been chosen for this cart. You have not been charged. Choose again.",
    "wrong_provider",
  )
}

/** An order of ours without its payment, or a payment of ours without its order. */
function hasLeftovers(cart: Cart): boolean {
  const sessions = oursAmong(cart.collection?.payment_sessions)
  if (cart.orderId) return sessions.length > 0 && !isPlaced(cart)
  const hasPayment = oursAmong(cart.collection?.payments).length > 0
  return hasPayment || sessions.some(({ status }) => status === "canceled")
}

async function mendLeftovers(services: Services, request: PaymentRequest): Promise<void> {
  const cart = await readCart(services, request.payableId)
  const { collection, orderId } = cart
  if (!collection || isPlaced(cart)) return
  // The ledger keeps their story. Left in Medusa, they would show the new order as refunded.
  if (!orderId) return clearPayments(services, collection, await deadPayments(services, collection))

  const order = await readOrder(services, orderId)
  if (!order || centsDueOn(order, collection.id) === 0) return
  const isCheck = collection.payment_sessions.some(
    (each) => each.provider_id === PROVIDER_IDS.check,
  )
  const method = request.tender?.method ?? (isCheck ? "check" : "card")
  await payCollection(services, { ...request, payableId: collection.id }, method)
}

async function deadPayments(services: Services, collection: Collection): Promise<Payment[]> {
  const dead: Payment[] = []
  for (const payment of oursAmong(collection.payments)) {
    const charge = await readChargeOfSession(services, payment.payment_session_id)
    const isUsable = charge && isLive(charge) && !charge.opening.released_at
    const hasSession = collection.payment_sessions.some(
      ({ id }) => id === payment.payment_session_id,
    )
    if (!isUsable || !hasSession || payment.canceled_at) dead.push(payment)
  }
  return dead
}

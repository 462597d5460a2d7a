import { errors } from "../../errors"
import { toCents, type Purchase } from "../../framework"
import { cartLock } from "../../internals"
import type { Cents } from "../../money"
import { readOrder, readOrderIdOfCart, readPayable, readPurchase, tryLock } from "../medusa"
import type { Services } from "../medusa"
import {
  blockOf,
  centsDueOn,
  chargesOf,
  collectionOf,
  livePayments,
  mayBeCharged,
  outstandingOn,
} from "../rules"
import type { Order } from "../rules"
import { hasStraySubscription } from "../subscriptions"
import { freeCartLock } from "./free-cart"
import { readDue } from "./pay-order"

export type CheckoutId = { cart_id: string } | { payment_collection_id: string }

/** Where a cart or an order's payment collection stands, as far as a shopper may know. */
export interface CheckoutState {
  status: "open" | "processing" | "unconfirmed" | "paid"
  amount: Cents
  scope: string
  purchase: Purchase
  /** Only once it is paid: an order's id is enough to read its buyer's address. */
  order?: Order
}

/** Whether a checkout that was rolled back may have left its shopper charged, or a subscription running. */
export async function isLeftCharged({ first_data }: Services, cartId: string): Promise<boolean> {
  const rows = await first_data.ledger.read(cartId)
  const abandoned = chargesOf(rows).filter(({ initial }) => initial.released_at)
  return hasStraySubscription(rows) || abandoned.some(mayBeCharged)
}

async function ledgerStatus(
  { first_data }: Services,
  scope: string,
): Promise<CheckoutState["status"]> {
  const rows = await first_data.ledger.read(scope)
  const block = blockOf(chargesOf(rows)) ?? (hasStraySubscription(rows) ? "block" : undefined)
  return block ? ({ wait: "processing", block: "unconfirmed" } as const)[block] : "open"
}

export async function readCheckout(services: Services, id: CheckoutId): Promise<CheckoutState> {
  if ("cart_id" in id) return readCartCheckout(services, id.cart_id)
  const linkId = id.payment_collection_id
  const { orderId } = await readPayable(services, linkId)
  if (!orderId) throw errors.notFound("payment collection on an order")
  const { order, amount, scope } = await readDue(services, orderId, linkId)
  // A collection that a change has replaced asks for what is outstanding. This one was withdrawn.
  const isWithdrawn =
    collectionOf(order, linkId)?.status === "canceled" && amount < toCents(outstandingOn(order))
  if (order.status === "canceled" || isWithdrawn) throw errors.paymentCanceled()
  const purchase = await readPurchase(services, "order", order.id)
  const state = { amount, scope, purchase }
  if (amount === 0) return { ...state, status: "paid", order }
  return { ...state, status: await ledgerStatus(services, scope) }
}

async function readCartCheckout(services: Services, scope: string): Promise<CheckoutState> {
  const purchase = await readPurchase(services, "cart", scope)
  const state = { amount: toCents(purchase.total), scope, purchase }
  if (state.amount <= 0) {
    const release = await tryLock(services, freeCartLock(scope))
    if (!release) return { ...state, status: "processing" }
    await release()
  }
  if (!(await readOrderIdOfCart(services, scope))) {
    return { ...state, status: await ledgerStatus(services, scope) }
  }
  // An order exists before it is paid, and can be rolled back until its cart's lock is released.
  const release = await tryLock(services, cartLock(scope))
  if (!release) return { ...state, status: "processing" }
  const orderId = await readOrderIdOfCart(services, scope).finally(release)
  const order = orderId ? await readOrder(services, orderId) : undefined
  const collections = order?.payment_collections ?? []
  const isPlaced =
    order &&
    (livePayments(...collections).length || !collections.some(({ id }) => centsDueOn(order, id)))
  return isPlaced
    ? { ...state, order, status: "paid" }
    : { ...state, status: await ledgerStatus(services, scope) }
}

import type { Cents } from "../gateway"
import { toCents } from "./amounts"
import { notFound, refused } from "./errors"
import { tryLock } from "./lock"
import { centsDueOn, livePayments, readOrder, type Order } from "./medusa/order"
import { readOrderIdOfCart, readPayable, readPurchase, type Purchase } from "./medusa/purchase"
import { billsOf, isRunning } from "./rules/bill"
import { chargesOf } from "./rules/charge"
import { dayOf } from "./rules/dates"
import { blockOf } from "./rules/prior-attempts"
import type { Services } from "./services"

export type CheckoutId = { cart_id: string } | { payment_collection_id: string }

/** Where a cart or an order's payment collection stands, as far as a shopper may know. */
export interface CheckoutState {
  status: "open" | "processing" | "unconfirmed" | "paid"
  amount: Cents
  scope: string
  purchase: Purchase
  order: Order | undefined
}

async function ledgerStatus(
  { first_data }: Services,
  scope: string,
): Promise<CheckoutState["status"]> {
  const rows = await first_data.ledger.read(scope)
  const hasStrayBill = billsOf(rows).some(
    (bill) => !bill.submit.order_id && isRunning(bill, dayOf(new Date())),
  )
  const block = blockOf(chargesOf(rows)) ?? (hasStrayBill ? "block" : undefined)
  return block ? ({ wait: "processing", block: "unconfirmed" } as const)[block] : "open"
}

export async function readCheckout(services: Services, id: CheckoutId): Promise<CheckoutState> {
  if ("cart_id" in id) return readCartCheckout(services, id.cart_id)
  const { orderId, scope } = await readPayable(services, id.payment_collection_id)
  const status = await ledgerStatus(services, scope)
  const order = orderId ? await readOrder(services, orderId) : undefined
  const collection = order?.payment_collections.find((each) => each.id === id.payment_collection_id)
  if (!order || !collection) throw notFound("payment collection on an order")
  if (order.status === "canceled" || collection.status === "canceled") {
    throw refused("This payment has been canceled. There is nothing to pay.", "nothing_due")
  }
  const amount = centsDueOn(order, collection.id)
  const purchase = await readPurchase(services, "order", order.id)
  return { status: amount === 0 ? "paid" : status, amount, scope, purchase, order }
}

async function readCartCheckout(services: Services, scope: string): Promise<CheckoutState> {
  const purchase = await readPurchase(services, "cart", scope)
  const state = { amount: toCents(purchase.total), scope, purchase, order: undefined }
  if (!(await readOrderIdOfCart(services, scope))) {
    return { ...state, status: await ledgerStatus(services, scope) }
  }
  // An order exists before it is paid, and can be rolled back until its cart's lock is released.
  const release = await tryLock(services, scope)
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

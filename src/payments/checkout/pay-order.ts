import type { MedusaContainer } from "@medusajs/framework/types"
import { errors } from "../../errors"
import { toCents } from "../../framework"
import type { Method } from "../../modules/first-data/models/transaction"
import type { Cents } from "../../money"
import { connectAhead } from "../calls"
import {
  authorizeOnOrder,
  createCollection,
  createSession,
  hasChangedSince,
  readMethods,
  readOrder,
  readPayable,
  servicesOf,
  widenCollection,
  withPaymentRequest,
} from "../medusa"
import type { Services } from "../medusa"
import {
  centsDueOn,
  collectionOf,
  dueOn,
  hasLostCover,
  lastUseOf,
  openCollectionOf,
  outstandingOn,
  PROVIDER_IDS,
  requireDollars,
} from "../rules"
import type { Collection, Order, Payment, PaymentRequest } from "../rules"
import { withOrder } from "../sync"

// Payments for an order that exists already: by a payment link, or taken by an admin.

/** With capture on fulfillment, the new hold of a fulfilled order is captured at once. */
const THEN_CAPTURE = { callsGateway: () => true }

export interface Paid {
  order: Order
  payment: Payment
}

/** The next payment that an order can take. */
export interface Due {
  order: Order
  amount: Cents
  /** Missing when no collection covers what is outstanding. */
  collectionId: string | undefined
  scope: string
}

/**
 * What a payment by this link's collection would be for, or else by the order's newest open one.
 * A link that was made for a part, or has been paid, stays so until the order's balance changes.
 * From then on it asks for all that is outstanding.
 */
export async function readDue(services: Services, orderId: string, linkId?: string): Promise<Due> {
  const order = await readOrder(services, orderId)
  if (!order) throw errors.notFound("order")
  const outstanding = toCents(outstandingOn(order))
  const open = openCollectionOf(order)
  const link = linkId ? collectionOf(order, linkId) : open
  const room = centsDueOn(order, link?.id ?? "")
  const isPart = link && room < outstanding && !(await isOutdated(services, order, link))
  const amount = isPart ? room : outstanding
  const collectionId = room > 0 ? link?.id : open?.id
  const scope = collectionId ? (await readPayable(services, collectionId)).scope : orderId
  return { order, amount, collectionId, scope }
}

/** Medusa resizes or replaces only one collection for a change, and none when it is canceled. */
async function isOutdated(services: Services, order: Order, link: Collection): Promise<boolean> {
  return hasLostCover(order, link) || hasChangedSince(services, order.id, lastUseOf(link))
}

/** Pays what is due on the order that a request names. */
export function payOrder(
  container: MedusaContainer,
  request: PaymentRequest,
  method: Method,
): Promise<Paid> {
  return payDue(container, { orderId: request.payableId }, request, method)
}

/** Pays what is due by the link to the payment collection that a request names. */
export async function payCollection(
  container: MedusaContainer,
  request: PaymentRequest,
  method: Method,
): Promise<Paid> {
  const linkId = request.payableId
  const { orderId } = await readPayable(servicesOf(container), linkId)
  if (!orderId) throw errors.notFound("payment collection on an order")
  return payDue(container, { orderId, linkId }, request, method)
}

function payDue(
  container: MedusaContainer,
  { orderId, linkId }: { orderId: string; linkId?: string },
  request: PaymentRequest,
  method: Method,
): Promise<Paid> {
  const services = servicesOf(container)
  async function payNow(): Promise<Paid> {
    const due = await readDue(services, orderId, linkId)
    await requirePayable(services, due, method)
    connectAhead(services, request, due.scope)
    const payableId = await makeRoom(container, due)
    return pay(services, orderId, { ...request, payableId }, PROVIDER_IDS[method])
  }
  return withOrder(container, orderId, payNow, THEN_CAPTURE)
}

async function requirePayable(services: Services, due: Due, method: Method): Promise<void> {
  requireDollars(due.order.currency_code)
  if (due.amount === 0) throw errors.nothingDue()
  if (!(await readMethods(services, due.order.region_id)).includes(method)) {
    throw errors.providerNotEnabled(PROVIDER_IDS[method])
  }
}

/** Returns the id of a collection that has room for the payment. */
async function makeRoom(container: MedusaContainer, due: Due): Promise<string> {
  const { order, amount, collectionId } = due
  if (!collectionId) return createCollection(container, order.id, outstandingOn(order))
  if (amount > centsDueOn(order, collectionId)) {
    await widenCollection(servicesOf(container), order, collectionId)
  }
  return collectionId
}

/** Adds a session beside the collection's others, where Medusa's own route would replace them. */
async function pay(
  services: Services,
  orderId: string,
  request: PaymentRequest,
  providerId: string,
): Promise<Paid> {
  const order = await readOrder(services, orderId)
  if (!order) throw errors.notFound("order")
  const amount = dueOn(order, request.payableId)
  if (toCents(amount) === 0) throw errors.nothingDue()

  const unused = collectionOf(order, request.payableId)?.payment_sessions.find(
    (each) =>
      each.provider_id === providerId &&
      each.status === "pending" &&
      toCents(each.amount) === toCents(amount),
  )
  const id = unused?.id ?? (await createSession(services, request.payableId, providerId, amount))
  const payment = await withPaymentRequest(services, request, () =>
    authorizeOnOrder(services, id, orderId),
  )
  return { order, payment }
}

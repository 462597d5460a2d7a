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
  hasUndoneChange,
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
  openCollectionOf,
  outstandingOn,
  PROVIDER_IDS,
  requireDollars,
} from "../rules"
import type { Order, Payment, PaymentRequest } from "../rules"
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

export async function readDue(services: Services, orderId: string): Promise<Due> {
  const order = await readOrder(services, orderId)
  if (!order) throw errors.notFound("order")
  const outstanding = toCents(outstandingOn(order))
  const collection = openCollectionOf(order)
  if (!collection) return { order, amount: outstanding, collectionId: undefined, scope: orderId }
  const { scope } = await readPayable(services, collection.id)
  const room = centsDueOn(order, collection.id)
  // Medusa shrinks a collection for a return, and leaves it so when the return is canceled.
  const isOutdated =
    room < outstanding && (await hasUndoneChange(services, orderId, collection.created_at))
  return { order, amount: isOutdated ? outstanding : room, collectionId: collection.id, scope }
}

/** Pays what is due on the order that a request names. */
export function payOrder(
  container: MedusaContainer,
  request: PaymentRequest,
  method: Method,
): Promise<Paid> {
  const services = servicesOf(container)
  const orderId = request.payableId
  return withOrder(
    container,
    orderId,
    async () => {
      const { order, amount, collectionId, scope } = await readDue(services, orderId)
      if (amount === 0) throw errors.nothingDue()
      connectAhead(services, request, scope)
      if (collectionId && amount > centsDueOn(order, collectionId)) {
        await widenCollection(services, order, collectionId)
      }
      const payableId =
        collectionId ?? (await createCollection(container, orderId, outstandingOn(order)))
      return pay(services, orderId, { ...request, payableId }, method)
    },
    THEN_CAPTURE,
  )
}

/** Pays what is due on the payment collection that a request names. */
export async function payCollection(
  container: MedusaContainer,
  request: PaymentRequest,
  method: Method,
): Promise<Paid> {
  const services = servicesOf(container)
  const { orderId, scope } = await readPayable(services, request.payableId)
  if (!orderId) throw errors.notFound("payment collection on an order")
  connectAhead(services, request, scope)
  return withOrder(container, orderId, () => pay(services, orderId, request, method), THEN_CAPTURE)
}

/** Adds a session beside the collection's others, where Medusa's own route would replace them. */
async function pay(
  services: Services,
  orderId: string,
  request: PaymentRequest,
  method: Method,
): Promise<Paid> {
  const order = await readOrder(services, orderId)
  if (!order) throw errors.notFound("order")
  requireDollars(order.currency_code)
  const amount = dueOn(order, request.payableId)
  if (toCents(amount) === 0) throw errors.nothingDue()
  const providerId = PROVIDER_IDS[method]
  if (!(await readMethods(services, order.region_id)).includes(method)) {
    throw errors.providerNotEnabled(providerId)
  }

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

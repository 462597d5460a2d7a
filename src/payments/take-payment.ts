import type { MedusaContainer } from "@medusajs/framework/types"
import { MathBN } from "@medusajs/framework/utils"
import { createOrderPaymentCollectionWorkflow } from "@medusajs/medusa/core-flows"
import type { Cents } from "../gateway"
import type { Method } from "../modules/first-data/models/transaction"
import { toCents } from "./amounts"
import { collect, type Collected } from "./collect"
import { notFound, refused } from "./errors"
import { withLock } from "./lock"
import { centsDueOn, openCollectionOf, outstandingOn, readOrder, type Order } from "./medusa/order"
import { readPayable } from "./medusa/purchase"
import { withPaymentRequest, type PaymentRequest } from "./payment-request"
import { servicesOf, type Services } from "./services"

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
  if (!order) throw notFound("order")
  const collectionId = openCollectionOf(order)?.id
  if (!collectionId) {
    return { order, amount: toCents(outstandingOn(order)), collectionId, scope: orderId }
  }
  const { scope } = await readPayable(services, collectionId)
  return { order, amount: centsDueOn(order, collectionId), collectionId, scope }
}

/** A payment that an admin takes by phone, by mail or at the counter. */
export function takePayment(
  container: MedusaContainer,
  request: PaymentRequest,
  method: Method,
): Promise<Collected> {
  const services = servicesOf(container)
  const order_id = request.payableId
  return withLock(services, `first-data:take:${order_id}`, async () => {
    const due = await readDue(services, order_id)
    if (due.amount === 0) throw refused("There is nothing left to pay.", "nothing_due")
    let { collectionId } = due
    if (!collectionId) {
      const input = { order_id, amount: MathBN.convert(outstandingOn(due.order)).toNumber() }
      const { result } = await createOrderPaymentCollectionWorkflow(container).run({ input })
      collectionId = result[0]?.id ?? ""
    }
    const payableId = collectionId
    return withPaymentRequest({ ...request, payableId }, () => collect(services, payableId, method))
  })
}

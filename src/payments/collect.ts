import { MathBN } from "@medusajs/framework/utils"
import type { Method } from "../modules/first-data/models/transaction"
import { toCents } from "./amounts"
import { authorizeOnOrder } from "./attach"
import { requireDollars } from "./authorize"
import { notFound, refused } from "./errors"
import { withLock } from "./lock"
import { dueOn, readOrder, type Order } from "./medusa/order"
import type { Payment } from "./medusa/payment"
import { readPayable } from "./medusa/purchase"
import { readMethods } from "./medusa/region"
import { PROVIDER_IDS } from "./provider-ids"
import type { Services } from "./services"

export interface Collected {
  order: Order
  payment: Payment
}

/**
 * Pays what is due on an order's payment collection with the current request's tender. It adds a
 * session beside the collection's others, where Medusa's own route would replace them.
 */
export function collect(
  services: Services,
  collectionId: string,
  method: Method,
): Promise<Collected> {
  return withLock(services, `first-data:collect:${collectionId}`, async () => {
    const { orderId } = await readPayable(services, collectionId)
    const order = orderId ? await readOrder(services, orderId) : undefined
    if (!order) throw notFound("payment collection on an order")
    requireDollars(order.currency_code)
    const amount = MathBN.convert(dueOn(order, collectionId))
    if (toCents(amount) === 0) throw refused("There is nothing left to pay.", "nothing_due")

    const provider_id = PROVIDER_IDS[method]
    if (!(await readMethods(services, order.region_id)).includes(method)) {
      throw refused(`${provider_id} is not enabled in the order's region.`, "provider_not_enabled")
    }
    const sessions = order.payment_collections.find(
      ({ id }) => id === collectionId,
    )?.payment_sessions
    const session =
      sessions?.find(
        (each) =>
          each.provider_id === provider_id &&
          each.status === "pending" &&
          toCents(each.amount) === toCents(amount),
      ) ??
      (await services.payment.createPaymentSession(collectionId, {
        provider_id,
        amount,
        currency_code: order.currency_code,
        data: {},
      }))
    return { order, payment: await authorizeOnOrder(services, session.id, order.id) }
  })
}

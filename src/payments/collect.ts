import { MathBN, MedusaError } from "@medusajs/framework/utils"
import type { Method } from "../modules/first-data/models/transaction"
import { toCents } from "./amounts"
import { authorizeOnOrder } from "./attach"
import { requireDollars } from "./authorize"
import { refused } from "./errors"
import { withLock } from "./lock"
import { dueOn, readOrder } from "./medusa/order"
import type { Payment } from "./medusa/payment"
import { readPayable } from "./medusa/purchase"
import { PROVIDER_IDS } from "./provider-ids"
import type { Services } from "./services"

/**
 * Pays what is due on an order's payment collection with the current request's tender. It adds a
 * session beside the collection's others, where Medusa's own route would replace them.
 */
export function collect(
  services: Services,
  collectionId: string,
  method: Method,
): Promise<Payment> {
  return withLock(services, `first-data:collect:${collectionId}`, async () => {
    const { orderId } = await readPayable(services, collectionId)
    const order = orderId ? await readOrder(services, orderId) : undefined
    if (!order) {
      const message = `Payment collection ${collectionId} belongs to no order.`
      throw new MedusaError(MedusaError.Types.NOT_FOUND, message)
    }
    requireDollars(order.currency_code)
    const amount = MathBN.convert(dueOn(order, collectionId))
    if (toCents(amount) === 0) throw refused("There is nothing left to pay.", "nothing_due")

    const provider_id = PROVIDER_IDS[method]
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
    return authorizeOnOrder(services, session.id, order.id)
  })
}

import type { AuthenticatedMedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { errors } from "../../../../errors"
import { servicesOf } from "../../../../payments/medusa"
import { changeSubscription, readOwnOrders } from "../../../../payments/subscriptions"
import type { SubscriptionChange } from "../../../../payments/subscriptions"
import { withOrder } from "../../../../payments/sync"
import { shopperOf } from "../../../tender/hold-tender"
import { readCustomerView } from "../../../views/subscriptions"
import { linkedSubscriptionId } from "./authenticate"

/** The id in the path. Another customer's subscription is answered as one that does not exist. */
export async function ownSubscriptionId(req: AuthenticatedMedusaRequest): Promise<string> {
  const id = String(req.params.id)
  const linkedId = linkedSubscriptionId(req)
  if (linkedId ? id === linkedId : await isCustomers(req, id)) return id
  throw errors.notFound("subscription")
}

async function isCustomers(req: AuthenticatedMedusaRequest, id: string): Promise<boolean> {
  const services = servicesOf(req.scope)
  const orderId = /^\w+$/.test(id) && (await services.first_data.subscriptions.find(id))?.order_id
  const orders = orderId ? await readOwnOrders(services, [orderId], req.auth_context.actor_id) : []
  return orders.length > 0
}

export async function changeOwnSubscription(
  req: AuthenticatedMedusaRequest,
  res: MedusaResponse,
  change: Omit<SubscriptionChange, "payer">,
): Promise<void> {
  const services = servicesOf(req.scope)
  const id = await ownSubscriptionId(req)
  await withOrder(req.scope, id, () =>
    changeSubscription(services, id, { ...change, payer: shopperOf(req) }),
  )
  const subscription = await readCustomerView(services, id)
  res.status(subscription.request?.action === "cancel" ? 202 : 200).json({ schedule: subscription })
}

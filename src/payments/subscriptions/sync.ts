import type { MedusaContainer } from "@medusajs/framework/types"
import type { Plan } from "../../modules/first-data/models/plan"
import { servicesOf, type Services } from "../medusa"
import { belongsTo, isOld, type OrderSnapshot } from "../rules"
import { announce } from "./emit-events"
import { callFor } from "./modify-or-cancel"
import { snapshotOfHistory } from "./read-snapshot"
import { reprice } from "./reprice"
import { historiesOf } from "./rules/history"
import type { OrderWithPlans } from "./rules/snapshot"
import type { SubscriptionStep } from "./rules/steps"
import { sendSubscriptionCall } from "./send"
import { startedNoSubscription } from "./started"
import { stopSubscription } from "./stop"

export async function takeSubscriptionStep(
  container: MedusaContainer,
  step: SubscriptionStep,
): Promise<unknown> {
  const services = servicesOf(container)
  const { subscriptions, installments } = services.first_data
  const { snapshot } = step
  switch (step.do) {
    case "update_subscription":
      await installments.expect(snapshot.subscription.id, step.due)
      return subscriptions.update(snapshot.subscription.id, step.values)
    case "file_under_order":
      return services.first_data.ledger.setOrder(snapshot.subscription.cart_id, step.orderId)
    case "cancel_subscription":
      return stopSubscription(services, snapshot.subscription.id, step.cause)
    case "extend_subscription":
      return sendSubscriptionCall(services, callFor(snapshot.history, { action: "modify" }))
    case "reprice":
      return reprice(container, snapshot, step.repricing)
    case "announce":
      return announce(services, snapshot, step.events)
  }
}

export async function readOrderWithPlans(
  services: Services,
  snapshot: OrderSnapshot,
  plans: Plan[],
): Promise<OrderWithPlans> {
  const { id, cartId, order, now } = snapshot
  const rows = await services.first_data.ledger.read(cartId ?? id)
  const histories = historiesOf(rows).filter(({ submit }) => belongsTo(snapshot, submit))
  const subscriptions = await Promise.all(
    histories.map((each) => snapshotOfHistory(services, each)),
  )
  const isPastCheckout = cartId && order && isOld(order.created_at, now)
  const lacksSubscriptions = isPastCheckout
    ? await startedNoSubscription(services, cartId, new Date(order.created_at))
    : false
  return { ...snapshot, subscriptions, plans, lacksSubscriptions }
}

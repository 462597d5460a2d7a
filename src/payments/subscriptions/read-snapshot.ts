import { dayOf } from "../../dates"
import { errors } from "../../errors"
import type { Subscription } from "../../modules/first-data/models/subscription"
import type { Services } from "../medusa"
import { readBuyer } from "./buyer"
import { historiesOf, withMissedPayment, type SubscriptionHistory } from "./rules/history"
import type { SubscriptionSnapshot } from "./rules/snapshot"

export async function snapshotOfHistory(
  services: Services,
  history: SubscriptionHistory,
): Promise<SubscriptionSnapshot> {
  const { subscriptions, installments, subscriptionEvents, attention, settings } =
    services.first_data
  const { gateway_order_id: id, order_id, scope } = history.submit
  const [subscription, ofOrder, rows, emitted, dismissed, current] = await Promise.all([
    subscriptions.find(id),
    order_id ? readBuyer(services, "order", order_id) : undefined,
    installments.ofSubscription(id),
    subscriptionEvents.keysOf(id),
    attention.dismissedOf(id),
    settings.read(),
  ])
  if (!subscription) throw errors.notFound("subscription")
  const ofCart =
    ofOrder && subscription.pricing ? undefined : await readBuyer(services, "cart", scope)
  return {
    subscription,
    history: withMissedPayment(history, rows),
    emitted,
    dismissed,
    buyer: ofOrder ?? ofCart,
    checkoutAddresses: ofCart,
    installments: rows,
    reminderDays: current.payment_reminder_days,
    today: dayOf(new Date()),
  }
}

export async function readSubscriptionSnapshot(
  services: Services,
  id: string,
): Promise<SubscriptionSnapshot> {
  const history = await readHistory(services, id)
  if (!history) throw errors.notFound("subscription")
  return snapshotOfHistory(services, history)
}

export async function readHistory(
  { first_data }: Services,
  subscriptionId: string,
): Promise<SubscriptionHistory | undefined> {
  const histories = historiesOf(await first_data.ledger.readAround(subscriptionId))
  return histories.find(({ submit }) => submit.schedule_id === subscriptionId)
}

export async function readSubscription(
  services: Services,
  id: string,
): Promise<{ subscription: Subscription; history: SubscriptionHistory } | undefined> {
  const [subscription, history, installments] = await Promise.all([
    services.first_data.subscriptions.find(id),
    readHistory(services, id),
    services.first_data.installments.ofSubscription(id),
  ])
  if (!subscription || !history) return undefined
  return { subscription, history: withMissedPayment(history, installments) }
}

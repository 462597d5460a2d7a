import type { SubscriberArgs, SubscriberConfig } from "@medusajs/framework"
import { CustomerWorkflowEvents } from "@medusajs/framework/utils"
import { servicesOf } from "../payments/medusa"
import { readOrderIdsOfCustomer } from "../payments/subscriptions"

/** Marks the customer's orders that have a subscription as due, so that the subscriptions are canceled. */
export default async function customerDeleted({
  event,
  container,
}: SubscriberArgs<{ id: string }>): Promise<void> {
  const services = servicesOf(container)
  const { subscriptions, ledger } = services.first_data
  const ids = await readOrderIdsOfCustomer(services, event.data.id)
  await ledger.markDue(await subscriptions.ordersAmong(ids))
}

export const config: SubscriberConfig = {
  event: CustomerWorkflowEvents.DELETED,
  context: { subscriberId: "first-data-customer-deleted" },
}

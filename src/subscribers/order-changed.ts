import type { SubscriberArgs, SubscriberConfig } from "@medusajs/framework"
import { OrderEditWorkflowEvents, OrderWorkflowEvents } from "@medusajs/framework/utils"
import { servicesOf } from "../payments/medusa"

/** Only marks the order as due for the scheduled check: all of a store's events wait for this. */
export default async function orderChanged({
  event: { data },
  container,
}: SubscriberArgs<{ id: string; order_id?: string }>): Promise<void> {
  await servicesOf(container).first_data.ledger.markDue([data.order_id ?? data.id])
}

export const config: SubscriberConfig = {
  event: [
    OrderWorkflowEvents.UPDATED,
    OrderWorkflowEvents.CANCELED,
    OrderWorkflowEvents.FULFILLMENT_CREATED,
    OrderWorkflowEvents.RETURN_REQUESTED,
    OrderWorkflowEvents.RETURN_RECEIVED,
    OrderWorkflowEvents.CLAIM_CREATED,
    OrderWorkflowEvents.EXCHANGE_CREATED,
    OrderEditWorkflowEvents.CONFIRMED,
    OrderEditWorkflowEvents.CANCELED,
  ],
  context: { subscriberId: "first-data-order-changed" },
}

import type { SubscriberArgs, SubscriberConfig } from "@medusajs/framework"
import { OrderEditWorkflowEvents, OrderWorkflowEvents } from "@medusajs/framework/utils"
import { servicesOf } from "../payments/medusa"
import { look } from "../payments/repair"

/** An event only says when to look. What the order needs follows from its state. */
export default async function orderChanged({
  event: { data },
  container,
}: SubscriberArgs<{ id: string; order_id?: string }>): Promise<void> {
  const id = data.order_id ?? data.id
  const rows = await servicesOf(container).first_data.ledger.ofOrder(id)
  if (rows.length) await look(container, id)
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

import type { SubscriberArgs, SubscriberConfig } from "@medusajs/framework"
import { OrderWorkflowEvents } from "@medusajs/framework/utils"
import { captureOnFulfillment } from "../payments/capture-due"

export default async function orderFulfilled({
  event,
  container,
}: SubscriberArgs<{ order_id: string }>): Promise<void> {
  await captureOnFulfillment(container, event.data.order_id)
}

export const config: SubscriberConfig = {
  event: OrderWorkflowEvents.FULFILLMENT_CREATED,
  context: { subscriberId: "first-data-order-fulfilled" },
}

import type { SubscriberArgs, SubscriberConfig } from "@medusajs/framework"
import { OrderWorkflowEvents } from "@medusajs/framework/utils"
import { settle } from "../payments/attention/sweep"
import { subjectsOfOrder } from "../payments/charges"
import { servicesOf } from "../payments/services"

/** Medusa only logs a Void or Credit that fails, and knows nothing of the order's schedules. */
export default async function orderCanceled({
  event,
  container,
}: SubscriberArgs<{ id: string }>): Promise<void> {
  const { id } = event.data
  for (const subject of [...(await subjectsOfOrder(servicesOf(container), id)), id]) {
    await settle(container, subject)
  }
}

export const config: SubscriberConfig = {
  event: OrderWorkflowEvents.CANCELED,
  context: { subscriberId: "first-data-order-canceled" },
}

import type { SubscriberArgs, SubscriberConfig } from "@medusajs/framework"
import { CustomerWorkflowEvents, OrderWorkflowEvents } from "@medusajs/framework/utils"
import { readOrderIdsOfCustomer, servicesOf } from "../payments/medusa"
import { look } from "../payments/repair"

/** These events matter only to an order that has a schedule. */
export default async function scheduleConcerned({
  event: { name, data },
  container,
}: SubscriberArgs<{ id: string }>): Promise<void> {
  const services = servicesOf(container)
  const ids =
    name === OrderWorkflowEvents.PLACED
      ? [data.id]
      : await readOrderIdsOfCustomer(services, data.id)
  for (const id of await services.first_data.schedules.ordersAmong(ids)) await look(container, id)
}

export const config: SubscriberConfig = {
  event: [OrderWorkflowEvents.PLACED, CustomerWorkflowEvents.DELETED],
  context: { subscriberId: "first-data-schedule-concerned" },
}

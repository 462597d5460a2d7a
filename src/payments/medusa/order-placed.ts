import { OrderWorkflowEvents } from "@medusajs/framework/utils"
import { isOurProvider } from "../rules"
import { readOrder } from "./read-order"
import { readCartIdOfOrder } from "./read-purchase"
import type { Services } from "./services"

/** Medusa's own event, which sends a store's confirmation emails. */
export async function announceOrder({ event_bus }: Services, id: string): Promise<void> {
  await event_bus.emit({ name: OrderWorkflowEvents.PLACED, data: { id } })
}

/**
 * Call it after a payment was added to an order. A checkout of ours ends with a payment, so an
 * unchanged order that gets its first one later was cut off before Medusa announced it.
 */
export async function announceIfCutOff(services: Services, order_id: string): Promise<void> {
  if (!(await readCartIdOfOrder(services, order_id))) return
  const order = await readOrder(services, order_id)
  if (order?.version !== 1) return
  const payments = order.payment_collections.flatMap((each) => each.payments)
  const sessions = order.payment_collections.flatMap((each) => each.payment_sessions)
  if (payments.length === 1 && sessions.every(({ provider_id }) => isOurProvider(provider_id))) {
    await announceOrder(services, order_id)
  }
}

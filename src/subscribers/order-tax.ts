import type { SubscriberArgs, SubscriberConfig } from "@medusajs/framework"
import { OrderWorkflowEvents } from "@medusajs/framework/utils"
import { messageOf } from "../errors"
import { listReaddressed, listTaxDifference } from "../payments/sync"
import { within } from "../quotes"

/**
 * The event bus has one worker for all subscribers. A cart's lines keep their rates, so the check
 * is a few queries. After a late change of address it needs a quote, and goes on without the worker.
 */
const MAX_WAIT_MS = 100

export default async function checkOrderTax({
  event: { name, data },
  container,
}: SubscriberArgs<{ id: string }>): Promise<void> {
  const list = name === OrderWorkflowEvents.UPDATED ? listReaddressed : listTaxDifference
  const checking = list(container, data.id).catch((error: unknown) => {
    const logger = container.resolve("logger")
    logger.error(`First Data could not check the tax of ${data.id}: ${messageOf(error)}`)
  })
  await within(MAX_WAIT_MS, checking)
}

export const config: SubscriberConfig = {
  event: [OrderWorkflowEvents.PLACED, OrderWorkflowEvents.UPDATED],
  context: { subscriberId: "first-data-order-tax" },
}

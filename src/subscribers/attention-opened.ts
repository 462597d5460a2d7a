import type { SubscriberArgs, SubscriberConfig } from "@medusajs/framework"
import { Modules } from "@medusajs/framework/utils"
import { readOrderNumber, servicesOf } from "../payments/medusa"
import { ATTENTION_EVENT, type AttentionEvent } from "../payments/sync"

/** Tells every admin, under the bell in Medusa's top bar. */
export default async function attentionOpened({
  event,
  container,
}: SubscriberArgs<AttentionEvent>): Promise<void> {
  const { id, order_id, message } = event.data
  const number = await readOrderNumber(servicesOf(container), order_id)
  const subject = number ? `order #${number}` : "a payment"
  await container.resolve(Modules.NOTIFICATION).createNotifications({
    to: "",
    channel: "feed",
    template: "admin-ui",
    idempotency_key: id,
    data: { title: `First Data: ${subject} needs attention`, description: message },
  })
}

export const config: SubscriberConfig = {
  event: ATTENTION_EVENT,
  context: { subscriberId: "first-data-attention-opened" },
}

import type { SubscriberArgs, SubscriberConfig } from "@medusajs/framework"
import { Modules } from "@medusajs/framework/utils"
import { ATTENTION_EVENT, type AttentionEvent } from "../payments/attention/review"

/** Tells every admin, under the bell in Medusa's top bar. */
export default async function attentionOpened({
  event,
  container,
}: SubscriberArgs<AttentionEvent>): Promise<void> {
  await container.resolve(Modules.NOTIFICATION).createNotifications({
    to: "",
    channel: "feed",
    template: "admin-ui",
    idempotency_key: event.data.id,
    data: { title: "First Data: a payment needs attention", description: event.data.message },
  })
}

export const config: SubscriberConfig = {
  event: ATTENTION_EVENT,
  context: { subscriberId: "first-data-attention-opened" },
}

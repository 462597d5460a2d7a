import type { SubscriberArgs, SubscriberConfig } from "@medusajs/framework"
import { Modules } from "@medusajs/framework/utils"
import { ATTENTION_EVENT, type AttentionEvent } from "../payments/attention/review"
import { readOne } from "../payments/medusa/read"
import { servicesOf } from "../payments/services"

/** Tells every admin, under the bell in Medusa's top bar. */
export default async function attentionOpened({
  event,
  container,
}: SubscriberArgs<AttentionEvent>): Promise<void> {
  const { id, order_id, message } = event.data
  const order =
    order_id &&
    (await readOne<{ display_id: number }>(servicesOf(container), "order", ["display_id"], {
      id: order_id,
    }))
  const subject = order ? `order #${order.display_id}` : "a payment"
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

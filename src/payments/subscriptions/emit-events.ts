import type { Services } from "../medusa"
import { linkTo } from "./link"
import { readSubscriptionSnapshot } from "./read-snapshot"
import { announcedAfter, dataOf, paymentEvents, type DueEvent } from "./rules/events"
import type { SubscriptionSnapshot } from "./rules/snapshot"

async function emit(
  services: Services,
  snapshot: SubscriptionSnapshot,
  events: DueEvent[],
): Promise<void> {
  const { first_data, event_bus } = services
  for (const event of events) {
    const data = { ...dataOf(snapshot, event), link: await linkTo(services, snapshot) }
    const message = { name: `first-data.schedule.${event.type}`, data }
    await first_data.subscriptionEvents.once(snapshot.subscription.id, event.key, () =>
      event_bus.emit(message),
    )
  }
}

/** Emits a subscription's events, and notes what they told, so that the next change is seen as one. */
export async function announce(
  services: Services,
  snapshot: SubscriptionSnapshot,
  events: DueEvent[],
): Promise<void> {
  await emit(services, snapshot, events)
  await services.first_data.subscriptions.update(snapshot.subscription.id, {
    announced: announcedAfter(snapshot),
  })
}

/** Payments are marked outside a sync, and their events do not wait for one. */
export async function announcePayments(services: Services, id: string): Promise<void> {
  const snapshot = await readSubscriptionSnapshot(services, id)
  const events = paymentEvents(snapshot).filter(({ key }) => !snapshot.emitted.includes(key))
  await emit(services, snapshot, events)
}

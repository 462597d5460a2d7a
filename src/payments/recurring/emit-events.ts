import { readScheduleBooks } from "../audit"
import type { Services } from "../medusa"
import { announcedAfter, dataOf, paymentEvents, type DueEvent, type ScheduleBooks } from "../rules"

async function emit(
  { first_data, event_bus }: Services,
  own: ScheduleBooks,
  events: DueEvent[],
): Promise<void> {
  for (const event of events) {
    const message = { name: `first-data.schedule.${event.type}`, data: dataOf(own, event) }
    await first_data.scheduleEvents.once(own.schedule.id, event.key, () => event_bus.emit(message))
  }
}

/** Emits a schedule's events, and notes what they told, so that the next change is seen as one. */
export async function announce(
  services: Services,
  own: ScheduleBooks,
  events: DueEvent[],
): Promise<void> {
  await emit(services, own, events)
  await services.first_data.schedules.update(own.schedule.id, { announced: announcedAfter(own) })
}

/** Payments are marked outside a look, and their events do not wait for one. */
export async function announcePayments(services: Services, id: string): Promise<void> {
  const own = await readScheduleBooks(services, id)
  const events = paymentEvents(own).filter(({ key }) => !own.emitted.includes(key))
  await emit(services, own, events)
}

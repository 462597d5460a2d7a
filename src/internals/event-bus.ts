import type { AsyncLocalStorage } from "node:async_hooks"
import type { IEventBusModuleService } from "@medusajs/framework/types"

/** Medusa's local event bus starts subscribers from these, inside the caller's async context. */
export const DELIVERING_METHODS = ["emit", "releaseGroupedEvents"] as const

const isolated = new WeakSet<object>()

/** Has the bus deliver its events outside `storage`. Calling it again changes nothing. */
export function isolateSubscribers<T>(
  bus: IEventBusModuleService,
  storage: AsyncLocalStorage<T | undefined>,
): void {
  if (isolated.has(bus)) return
  isolated.add(bus)
  for (const name of DELIVERING_METHODS) {
    const deliver = bus[name].bind(bus) as (...args: unknown[]) => Promise<void>
    bus[name] = (...args: unknown[]) => storage.run(undefined, deliver, ...args)
  }
}

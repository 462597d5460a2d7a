import type { MedusaContainer } from "@medusajs/framework/types"
import { messageOf } from "../../framework"
import { booksIdOfSubject } from "../audit"
import { orderLock, servicesOf, withLock } from "../medusa"
import { meetNeeds } from "./look"

/** Runs a person's change of a schedule alone on its order, and has a look after it. */
export async function withLookAtSchedule(
  container: MedusaContainer,
  scheduleId: string,
  change: () => Promise<void>,
): Promise<void> {
  const services = servicesOf(container)
  const id = await booksIdOfSubject(services, scheduleId)
  await withLock(services, orderLock(id), () =>
    change().finally(() =>
      // The scheduled check comes back to it, and the reply must be the change's own.
      meetNeeds(container, id, { callsGateway: false }).catch((error) =>
        services.logger.error(`First Data could not look at ${id}: ${messageOf(error)}`),
      ),
    ),
  )
}

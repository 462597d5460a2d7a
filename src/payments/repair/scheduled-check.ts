import type { MedusaContainer } from "@medusajs/framework/types"
import { messageOf } from "../../framework"
import { booksIdOfSubject } from "../audit"
import { orderLock, readChangedBetween, servicesOf, tryLock } from "../medusa"
import { finishInstallments } from "../recurring"
import { dayOf } from "../rules"
import { meetNeeds } from "./look"

/** The most that one run takes from each of its sources. The rest wait a minute. */
const BATCH = 200
/** Orders that are worked on at once, so that a call which hangs holds up no other. */
const AT_ONCE = 4
/** No step begins after this. The longest call then still ends before the run's lock expires. */
const RUN_MS = 35_000
/** For how long a run that failed is done over. One bad record must not make every run longer. */
const RETRY_MS = 3_600_000

/** Looks at every order that is due, has an open entry, or has changed with no word to us. */
export async function runScheduledCheck(container: MedusaContainer): Promise<void> {
  const services = servicesOf(container)
  const { ledger, attention, schedules, installments } = services.first_data
  const now = new Date()
  const stopAt = now.getTime() + RUN_MS
  const checkedUntil = await attention.checkedUntil()
  const changed = await readChangedBetween(services, checkedUntil, now, BATCH)
  const subjects = new Set([
    ...changed.orderIds,
    ...(await ledger.dueForReview(BATCH)),
    ...(await schedules.dueBy(dayOf(now), BATCH)),
    ...(await attention.openSubjects(BATCH)),
  ])
  const ids = new Set<string>()
  for (const subject of subjects) ids.add(await booksIdOfSubject(services, subject))

  const queue = ids.values()
  const done = new Set<string>()
  const work = async (): Promise<void> => {
    for (const id of queue) {
      if (Date.now() < stopAt && (await lookUnlessBusy(container, id, stopAt))) done.add(id)
    }
  }
  await Promise.all(Array.from({ length: AT_ONCE }, work))
  await finishInstallments(container, await installments.nextUnordered(BATCH), stopAt)

  // The other sources offer an order again for as long as it is due.
  const isComplete = changed.orderIds.every((id) => done.has(id))
  const retryFrom = Math.max(checkedUntil.getTime(), changed.until.getTime() - RETRY_MS)
  await attention.setCheckedUntil(isComplete ? changed.until : new Date(retryFrom))
}

async function lookUnlessBusy(
  container: MedusaContainer,
  id: string,
  stopAt: number,
): Promise<boolean> {
  const services = servicesOf(container)
  try {
    const release = await tryLock(services, orderLock(id))
    if (release) await meetNeeds(container, id, { stopAt }).finally(release)
    return release !== undefined
  } catch (error) {
    services.logger.error(`First Data could not put ${id} right: ${messageOf(error)}`)
    return false
  }
}

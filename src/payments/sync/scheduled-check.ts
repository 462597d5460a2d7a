import type { MedusaContainer } from "@medusajs/framework/types"
import { HOUR_MS } from "../../dates"
import { readChangedBetween, servicesOf } from "../medusa"
import { finishInstallments } from "../subscriptions"
import { syncGroups } from "./groups"
import { snapshotIdOfSubject } from "./read-snapshot"
import { syncOrder } from "./sync-order"

/** The most that one run takes from each of its sources. The rest wait a minute. */
const BATCH = 200
/** Orders that are worked on at once, so that a call which hangs holds up no other. */
const AT_ONCE = 4
/** No step begins after this. The longest call then still ends before the run's lock expires. */
const RUN_MS = 35_000
/** For how long a run that failed is done over. One bad record must not make every run longer. */
const RETRY_MS = HOUR_MS

/** Syncs every order that is due, has an open entry, or has changed with no word to us. */
export async function runScheduledCheck(container: MedusaContainer): Promise<void> {
  const services = servicesOf(container)
  const { ledger, attention, subscriptions, installments } = services.first_data
  const now = new Date()
  const stopAt = now.getTime() + RUN_MS
  const checkedUntil = await attention.checkedUntil()
  const changed = await readChangedBetween(services, checkedUntil, now, BATCH)
  const subjects = new Set([
    ...changed.orderIds,
    ...(await ledger.dueForReview(BATCH)),
    ...(await subscriptions.dueBy(now, BATCH)),
    ...(await attention.openSubjects(BATCH)),
  ])
  const ids = new Set<string>()
  for (const subject of subjects) ids.add(await snapshotIdOfSubject(services, subject))

  const queue = ids.values()
  const done = new Set<string>()
  const work = async (): Promise<void> => {
    for (const id of queue) {
      if (Date.now() < stopAt && (await syncOrder(container, id, { waitMs: 0, stopAt })))
        done.add(id)
    }
  }
  await Promise.all(Array.from({ length: AT_ONCE }, work))
  await syncGroups(services)
  await finishInstallments(container, await installments.nextUnordered(BATCH), stopAt)

  // The other sources offer an order again for as long as it is due.
  const isComplete = changed.orderIds.every((id) => done.has(id))
  const retryFrom = Math.max(checkedUntil.getTime(), changed.until.getTime() - RETRY_MS)
  await attention.setCheckedUntil(isComplete ? changed.until : new Date(retryFrom))
}

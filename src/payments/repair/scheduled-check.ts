import type { MedusaContainer } from "@medusajs/framework/types"
import { booksIdOfSubject } from "../audit"
import { readChangedBetween, servicesOf } from "../medusa"
import { finishInstallments } from "../recurring"
import { dayOf } from "../rules"
import { look } from "./look"

/** The most that one run takes from each of its sources. The rest wait a minute. */
const BATCH = 200
/** For how long a run that failed is done over. One bad record must not make every run longer. */
const RETRY_MS = 3_600_000

/** Looks at every order that is due, has an open entry, or has changed with no word to us. */
export async function runScheduledCheck(container: MedusaContainer): Promise<void> {
  const services = servicesOf(container)
  const { ledger, attention, schedules, installments } = services.first_data
  const now = new Date()
  const checkedUntil = await attention.checkedUntil()
  const changed = await readChangedBetween(services, checkedUntil, now, BATCH)
  const subjects = new Set([
    ...(await ledger.dueForReview(BATCH)),
    ...changed.orderIds,
    ...(await schedules.dueBy(dayOf(now), BATCH)),
    ...(await attention.openSubjects(BATCH)),
  ])
  const ids = new Set<string>()
  for (const subject of subjects) ids.add(await booksIdOfSubject(services, subject))

  let isComplete = true
  for (const id of ids) isComplete = (await look(container, id)) && isComplete
  await finishInstallments(container, await installments.nextUnordered(BATCH))
  const retryFrom = Math.max(checkedUntil.getTime(), changed.until.getTime() - RETRY_MS)
  await attention.setCheckedUntil(isComplete ? changed.until : new Date(retryFrom))
}

import type { MedusaContainer } from "@medusajs/framework/types"
import { subjectsOfOrder } from "../charges"
import { messageOf } from "../errors"
import { withLock } from "../lock"
import { readAll } from "../medusa/read"
import { isOurProvider } from "../provider-ids"
import { finishInstallments } from "../recurring/installments"
import { settleSchedule } from "../recurring/settle"
import { chargesOf } from "../rules/charge"
import { dayOf } from "../rules/dates"
import { servicesOf, type Services } from "../services"
import { GRACE_MS } from "./books"
import { review } from "./review"
import { reviewOrder } from "./review-order"
import { settleCharge } from "./settle"
import { kindOf, subjectLock } from "./subjects"

/** The most charges and schedules that one run takes on for being due. The rest wait a minute. */
const BATCH = 1000
/** For how long a run that failed is done over. One bad record must not make every run longer. */
const RETRY_MS = 3_600_000

interface Paying {
  provider_id: string
  payment_session_id: string
}

/** The scheduled check: finds what needs attention, and settles what is safe to settle. */
export async function sweep(container: MedusaContainer): Promise<void> {
  const services = servicesOf(container)
  const { ledger, attention, schedules } = services.first_data
  const now = new Date()
  // Each of Medusa's records is looked at once, when the workflow that made it must be over.
  const graceBefore = (time: Date): Date => new Date(time.getTime() - GRACE_MS)
  const checkedUntil = await attention.checkedUntil()
  const aged = { $gte: graceBefore(checkedUntil), $lt: graceBefore(now) }

  const subjects = new Set([
    ...(await ledger.dueForReview(BATCH)),
    ...(await changedInMedusa(services, aged)),
    ...(await schedules.dueBy(dayOf(now), BATCH)),
    ...(await attention.openSubjects()),
  ])
  let isComplete = true
  for (const subject of subjects) isComplete = (await settle(container, subject)) && isComplete
  await finishInstallments(container)
  const retryFrom = Math.max(checkedUntil.getTime(), now.getTime() - RETRY_MS)
  await attention.setCheckedUntil(isComplete ? now : new Date(retryFrom))
}

/** Lists before it acts, so that the list's history has what was settled. Never throws. */
export async function settle(container: MedusaContainer, subject: string): Promise<boolean> {
  const services = servicesOf(container)
  try {
    return await withLock(services, subjectLock(subject), async () => {
      const kind = kindOf(subject)
      if (kind === "order") await reviewOrder(services, subject)
      if (kind === "schedule") await settleSchedule(services, subject)
      if (kind !== "charge") return true
      if (!(await review(services, subject))) return false
      // What cannot be settled is listed by now, so the next run comes back to it.
      await settleCharge(container, subject).catch((error) => report(services, subject, error))
      return review(services, subject)
    })
  } catch (error) {
    report(services, subject, error)
    return false
  }
}

function report({ logger }: Services, subject: string, error: unknown): void {
  logger.error(`First Data could not settle ${subject}: ${messageOf(error)}`)
}

/** What a crash may have cut off before it reached the ledger. */
async function changedInMedusa(services: Services, aged: object): Promise<string[]> {
  const subjects: string[] = []
  for (const entity of ["capture", "refund"]) {
    const fields = ["payment.provider_id", "payment.payment_session_id"]
    const records = await readAll<{ payment?: Paying }>(services, entity, fields, {
      created_at: aged,
    })
    for (const { payment } of records) {
      if (!payment || !isOurProvider(payment.provider_id)) continue
      const rows = await services.first_data.ledger.readForSession(payment.payment_session_id)
      subjects.push(...chargesOf(rows).map(({ opening }) => opening.gateway_order_id))
    }
  }
  for (const { id } of await readAll<{ id: string }>(services, "order", ["id"], {
    canceled_at: aged,
  })) {
    subjects.push(...(await subjectsOfOrder(services, id)))
  }
  const placed = await readAll<{ id: string }>(services, "order", ["id"], { created_at: aged })
  return [...subjects, ...placed.map(({ id }) => id)]
}

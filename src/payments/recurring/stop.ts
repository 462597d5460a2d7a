import { messageOf } from "../../framework"
import type { Card } from "../../gateway"
import type { Schedule } from "../../modules/first-data/models/schedule"
import { decideAfresh, readBill, readSchedule, sendPeriodic } from "../calls"
import type { Services } from "../medusa"
import { dayOf, isOld, isRunning, isUndecided, mayTryAgain, type Books } from "../rules"
import { callFor, leaveRequest } from "./change"
import { reviewSchedule } from "./review"

const CANCEL = { action: "cancel" } as const

/**
 * Cancels a schedule that has lost its order, and says whether it has certainly stopped. If not,
 * it is on the needs-attention list. A card, which the gateway may want, is worth a try at once.
 */
export async function stopSchedule(
  services: Services,
  schedule: Schedule,
  options: { card?: Card; timeoutMs?: number } = {},
): Promise<boolean> {
  const { id } = schedule
  try {
    await decideAfresh(async () => {
      const bill = await readBill(services, id)
      const now = new Date()
      if (!bill || !isRunning(bill, dayOf(now))) return
      // One id for this cause, so that a merchant who dismisses it is not asked again.
      await leaveRequest(services, schedule, CANCEL, null, "order")
      const [, ...later] = bill.rows
      if (later.some(isUndecided) || bill.submit.outcome === "in_flight") return
      const tries = later.filter(({ operation }) => operation === "periodic_cancel")
      if (!options.card && !mayTryAgain(tries, bill.submit, now)) return
      await sendPeriodic(services, { ...callFor(bill, CANCEL), ...options })
    })
  } catch (error) {
    services.logger.error(`First Data could not cancel ${id}: ${messageOf(error)}`)
  }
  await reviewSchedule(services, id)
  const bill = await readBill(services, id)
  return !bill || !isRunning(bill, dayOf(new Date()))
}

function hasLostItsOrder({ order, charges, now }: Books, schedule: Schedule): boolean {
  if (order?.status === "canceled") return true
  const first = charges.find(({ charge }) => charge.opening.id === schedule.opening_id)
  // While its checkout may still be running, that is for the checkout to say.
  return isOld(schedule.created_at, now) && (!order || Boolean(first?.charge.opening.released_at))
}

/** Cancels a schedule that was never confirmed, was asked to end, or has lost its order. */
export async function stopIfUnwanted(services: Services, books: Books, id: string): Promise<void> {
  const { schedule, bill } = (await readSchedule(services, id)) ?? {}
  if (!schedule || !bill || !isRunning(bill, dayOf(new Date()))) return
  const isUnconfirmed = bill.submit.outcome === "unknown"
  if (isUnconfirmed || schedule.request?.action === "cancel" || hasLostItsOrder(books, schedule)) {
    await stopSchedule(services, schedule)
  }
}

import type { Card } from "../../gateway"
import type { Schedule } from "../../modules/first-data/models/schedule"
import { isOld } from "../attention/books"
import { mayTryAgain } from "../attention/safe-step"
import { messageOf } from "../errors"
import { readOrderIdOfCart } from "../medusa/purchase"
import { readOne } from "../medusa/read"
import { isRunning } from "../rules/bill"
import { isUndecided } from "../rules/charge"
import { dayOf } from "../rules/dates"
import { decideAfresh } from "../send"
import type { Services } from "../services"
import { callFor, leaveRequest } from "./change"
import { readBill, readSchedule, sendPeriodic } from "./periodic-call"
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

async function hasLostItsOrder(services: Services, schedule: Schedule): Promise<boolean> {
  const now = new Date()
  const id = await readOrderIdOfCart(services, schedule.cart_id)
  const order = id && (await readOne<{ status: string }>(services, "order", ["status"], { id }))
  if (order && order.status === "canceled") return true
  const opening = await services.first_data.ledger.find(schedule.opening_id)
  // While its checkout may still be running, that is for the checkout to say.
  return isOld(schedule.created_at, now) && (!order || Boolean(opening?.released_at))
}

/** Does for one schedule what is safe without asking anyone. */
export async function settleSchedule(services: Services, id: string): Promise<void> {
  await reviewSchedule(services, id)
  const { schedule, bill } = (await readSchedule(services, id)) ?? {}
  if (!schedule || !bill || !isRunning(bill, dayOf(new Date()))) return
  const isUnconfirmed = bill.submit.outcome === "unknown"
  if (
    isUnconfirmed ||
    schedule.request?.action === "cancel" ||
    (await hasLostItsOrder(services, schedule))
  ) {
    await stopSchedule(services, schedule)
  }
}

import { messageOf } from "../../framework"
import type { Card } from "../../gateway"
import { decideAfresh, readSchedule, sendPeriodic } from "../calls"
import type { Services } from "../medusa"
import { columnsOf, dayOf, isRunning, isUndecided, maySendCancel, type Cause } from "../rules"
import { callFor, leaveRequest } from "./modify-or-cancel"

const CANCEL = { action: "cancel" } as const

/** Copies the ledger's word into a schedule's row, and says whether it may charge again. */
export async function syncSchedule(services: Services, id: string): Promise<boolean> {
  const found = await readSchedule(services, id)
  const today = dayOf(new Date())
  if (found) await services.first_data.schedules.update(id, columnsOf({ ...found, today }))
  return found !== undefined && isRunning(found.bill, today)
}

/**
 * Cancels a schedule that nobody has asked to, and says whether it has certainly stopped. If not,
 * its request waits for the merchant. A card, which the gateway may want, is worth a try at once.
 */
export async function stopSchedule(
  services: Services,
  id: string,
  cause: Cause,
  options: { card?: Card; timeoutMs?: number } = {},
): Promise<boolean> {
  try {
    await decideAfresh(async () => {
      const { schedule, bill } = (await readSchedule(services, id)) ?? {}
      const now = new Date()
      if (!schedule || !bill || !isRunning(bill, dayOf(now))) return
      await leaveRequest(services, schedule, CANCEL, null, cause)
      const isClear = bill.submit.outcome !== "in_flight" && !bill.rows.slice(1).some(isUndecided)
      if (!(options.card ? isClear : maySendCancel(bill, now))) return
      await sendPeriodic(services, { ...callFor(bill, CANCEL), ...options })
    })
  } catch (error) {
    services.logger.error(`First Data could not cancel ${id}: ${messageOf(error)}`)
  }
  return !(await syncSchedule(services, id))
}

import type { Card } from "../../backends"
import { dayOf } from "../../dates"
import { messageOf } from "../../errors"
import { retryOnConflict } from "../calls"
import type { Services } from "../medusa"
import { isUndecided } from "../rules"
import { callFor, leaveRequest } from "./modify-or-cancel"
import { readSubscription } from "./read-snapshot"
import { isRunning } from "./rules/history"
import { columnsOf, maySendCancel, type EndCause } from "./rules/steps"
import { sendSubscriptionCall } from "./send"

const CANCEL = { action: "cancel" } as const

/** Copies the ledger's word into a subscription's row, and says whether it may charge again. */
export async function syncSubscription(services: Services, id: string): Promise<boolean> {
  const found = await readSubscription(services, id)
  const today = dayOf(new Date())
  if (found) await services.first_data.subscriptions.update(id, columnsOf({ ...found, today }))
  return found !== undefined && isRunning(found.history, today)
}

/**
 * Cancels a subscription that nobody has asked to, and says whether it has certainly stopped. If not,
 * its request waits for the merchant. A card, which the gateway may want, is worth a try at once.
 */
export async function stopSubscription(
  services: Services,
  id: string,
  cause: EndCause,
  { card, timeoutMs }: { card?: Card; timeoutMs?: number } = {},
): Promise<boolean> {
  try {
    await retryOnConflict(async () => {
      const { subscription, history } = (await readSubscription(services, id)) ?? {}
      const now = new Date()
      if (!subscription || !history || !isRunning(history, dayOf(now))) return
      await leaveRequest(services, subscription, CANCEL, null, cause)
      const isClear =
        history.submit.outcome !== "in_flight" && !history.rows.slice(1).some(isUndecided)
      if (!(card ? isClear : maySendCancel(history, now))) return
      await sendSubscriptionCall(services, {
        ...callFor(history, CANCEL),
        details: card && { card },
        timeoutMs,
      })
    })
  } catch (error) {
    services.logger.error(`First Data could not cancel ${id}: ${messageOf(error)}`)
  }
  return !(await syncSubscription(services, id))
}

import type { MedusaContainer } from "@medusajs/framework/types"
import { errors, messageOf } from "../../errors"
import { abandon, sendVoid } from "../calls"
import {
  addPayment,
  capturePayment,
  changePayment,
  dropPayment,
  orderLock,
  recordInMedusa,
  resizePayment,
  servicesOf,
  unrecordInMedusa,
  withContext,
  withLock,
} from "../medusa"
import type { Services } from "../medusa"
import { isLive, type OrderSnapshot } from "../rules"
import { takeSubscriptionStep } from "../subscriptions"
import { audit, type SyncStep } from "./audit"
import { syncWithGateway } from "./look-up"
import { snapshotIdOfSubject } from "./read-snapshot"

const MONEY_CALLS: SyncStep["do"][] = [
  "look_up",
  "void",
  "capture",
  "cancel_subscription",
  "extend_subscription",
]

interface SyncOptions<Result> {
  /** Whether the sync may void, capture or cancel after this result. After an error it never may. */
  callsGateway?(result: Result): boolean
  /** For how long to wait for the order's lock. */
  waitMs?: number
  /** No step begins after this time. */
  stopAt?: number
  onSyncError?(): void
}

/**
 * Locks an order, acts on it, and syncs it. `subject` is the order's id, its cart's, or a gateway
 * order id. The result and the error are the action's own: a sync that fails is only logged,
 * because the scheduled check comes back to it.
 */
export async function withOrder<Result>(
  container: MedusaContainer,
  subject: string,
  act: () => Promise<Result>,
  { callsGateway, waitMs, stopAt, onSyncError }: SyncOptions<Result> = {},
): Promise<Result> {
  const services = servicesOf(container)
  const lockedOrderId = await snapshotIdOfSubject(services, subject)

  async function actAndSync(): Promise<Result> {
    let mayCall = false
    try {
      const result = await act()
      mayCall = callsGateway?.(result) ?? false
      return result
    } finally {
      // The action may have turned a cart into an order.
      await snapshotIdOfSubject(services, subject)
        .then((id) => takeSteps(container, id, mayCall, stopAt))
        .catch((error) => {
          report(services, subject, error)
          onSyncError?.()
        })
    }
  }
  const run = (): Promise<Result> => withContext(services, { lockedOrderId }, actAndSync)
  return withLock(services, orderLock(lockedOrderId), run, waitMs)
}

/** Lists what differs in an order, and does what is safe. Says whether it could, and never throws. */
export async function syncOrder(
  container: MedusaContainer,
  subject: string,
  limits: Pick<SyncOptions<void>, "waitMs" | "stopAt"> = {},
): Promise<boolean> {
  let isSynced = true
  const options = { ...limits, callsGateway: () => true, onSyncError: () => (isSynced = false) }
  try {
    await withOrder(container, subject, async () => {}, options)
    return isSynced
  } catch (error) {
    const isBusy = (error as { code?: string }).code === errors.locked.code
    if (!isBusy) report(servicesOf(container), subject, error)
    return false
  }
}

/**
 * The sync itself, for a caller that holds the lock. It lists before it acts, so that the list's
 * history has what was put right, and tries each step once. Gives the order as it then stands.
 */
export async function takeSteps(
  container: MedusaContainer,
  id: string,
  callsGateway: boolean,
  stopAt = Infinity,
): Promise<OrderSnapshot> {
  const services = servicesOf(container)
  const tried = new Set<string>()
  const mayTake = (step: SyncStep): boolean =>
    !tried.has(nameOf(step)) && (callsGateway || !MONEY_CALLS.includes(step.do))
  while (true) {
    const { snapshot, steps } = await audit(services, id)
    const step = steps.find(mayTake)
    if (!step || Date.now() > stopAt) return snapshot
    tried.add(nameOf(step))
    await take(container, step, snapshot).catch((error) => report(services, id, error))
  }
}

/** Tells one step from another. */
function nameOf(step: SyncStep): string {
  // A subscription's row is brought up to date again whenever another step has outdated it.
  if ("values" in step) return JSON.stringify([step.snapshot.subscription.id, step.values])
  if ("row" in step) return `${step.do} ${step.row.id}`
  if ("payment" in step) return `${step.do} ${step.payment.id}`
  if ("charge" in step) return `${step.do} ${step.charge.initial.id}`
  return `${step.do} ${step.snapshot.subscription.id}`
}

async function take(
  container: MedusaContainer,
  step: SyncStep,
  snapshot: OrderSnapshot,
): Promise<unknown> {
  const services = servicesOf(container)
  switch (step.do) {
    case "look_up":
      return syncWithGateway(container, step.charge)
    case "record":
      return recordInMedusa(container, step.snapshot, step.row)
    case "unrecord":
      return unrecordInMedusa(container, step.snapshot, step.row)
    case "add_payment":
      return addPayment(services, step.charge, step.target)
    case "drop":
      return changePayment(services, step.payment, () => dropPayment(services, step.payment))
    case "resize":
      return changePayment(services, step.payment, () => resizePayment(services, step))
    case "capture":
      return withContext(services, { snapshot }, () => capturePayment(container, step.payment))
    case "void": {
      // An unknown charge is not abandoned, for the merchant may yet say that it went through.
      const { charge } = step
      return sendVoid(services, isLive(charge) ? await abandon(services, charge) : charge)
    }
    default:
      return takeSubscriptionStep(container, step)
  }
}

function report({ logger }: Services, id: string, error: unknown): void {
  logger.error(`First Data could not sync ${id}: ${messageOf(error)}`)
}

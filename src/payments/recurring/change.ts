import { randomUUID } from "node:crypto"
import { invalid, notFound, refused } from "../../framework"
import { REASONS, type Card } from "../../gateway"
import type { Schedule, ScheduleRequest } from "../../modules/first-data/models/schedule"
import { decideAfresh, periodicRow, readSchedule, sendPeriodic, type PeriodicCall } from "../calls"
import { readPurchase, type Services } from "../medusa"
import {
  DAY_MS,
  dayOf,
  errorOf,
  IN_PROGRESS,
  inForce,
  isRunning,
  orderDetails,
  orOutdated,
  requireApproval,
  screenAmount,
  screenTender,
  stateOf,
  termsAfter,
  UNRESOLVED,
} from "../rules"
import type { Bill, Payer } from "../rules"
import { reviewSchedule } from "./review"

type Wish = Pick<ScheduleRequest, "action" | "amount_cents" | "every">

export interface Change extends Wish {
  card?: Card
  /** There is no card to give. If the gateway wants one, the merchant is asked to do it. */
  withoutCard?: boolean
  payer: Payer
}

/** The whole bill is sent again, from its next payment on, which every reading of it agrees on. */
export function callFor(bill: Bill, wish: Wish): PeriodicCall {
  const after = inForce(bill)
  const left = termsAfter(after.terms, dayOf(new Date())) ?? after.terms
  return {
    operation: `periodic_${wish.action}`,
    scheduleId: after.gateway_order_id,
    after,
    sequence: bill.next,
    amount: wish.amount_cents ?? after.amount_cents,
    terms: { ...left, every: wish.every ?? left.every },
  }
}

/** Leaves a wish for the merchant. It is not shown as done until they say so. */
export async function leaveRequest(
  { first_data }: Services,
  schedule: Schedule,
  { action, amount_cents, every }: Wish,
  requested_by: string | null,
  id: string = randomUUID(),
): Promise<void> {
  if (schedule.request?.action === "cancel") return
  const requested_at = new Date().toISOString()
  const request = { id, action, amount_cents, every, requested_by, requested_at }
  await first_data.schedules.update(schedule.id, { request })
}

async function read(services: Services, id: string): Promise<{ schedule: Schedule; bill: Bill }> {
  const { schedule, bill } = (await readSchedule(services, id)) ?? {}
  if (!schedule || !bill) throw notFound("schedule")
  if (bill.rows.some(({ outcome }) => outcome === "in_flight")) {
    throw errorOf(IN_PROGRESS)
  }
  return { schedule, bill }
}

/** Modify or Cancel. A cancellation that the gateway does not confirm is never dropped. */
export async function changeSchedule(
  services: Services,
  id: string,
  change: Change,
): Promise<void> {
  try {
    await decideAfresh(() => attempt(services, id, change))
  } finally {
    await reviewSchedule(services, id)
  }
}

async function attempt(services: Services, id: string, change: Change): Promise<void> {
  const { action, card, payer } = change
  const { schedule, bill } = await read(services, id)
  const today = dayOf(new Date())
  const leave = (): Promise<void> =>
    leaveRequest(services, schedule, change, payer.type === "admin" ? payer.id : "customer")

  if (action === "cancel") {
    if (!isRunning(bill, today)) return
    if (stateOf(bill, today) === "unknown") return leave()
  } else if (!isRunning(bill, today) || schedule.request?.action === "cancel") {
    throw refused("This schedule has ended, or is being canceled.", "schedule_ended")
  } else if (stateOf(bill, today) === "unknown") {
    const forCustomers = "An earlier change is still being confirmed. Contact the store."
    throw refused(payer.type === "admin" ? UNRESOLVED.message : forCustomers, UNRESOLVED.code)
  }

  const call = {
    ...callFor(bill, change),
    payer,
    ...(await screened(services, schedule, bill, change)),
  }
  const { row, shopperMessage } = await sendPeriodic(services, call)
  if (row.outcome === "approved") {
    const isRequested = change.amount_cents ?? change.every
    if (isRequested) await services.first_data.schedules.update(id, { request: null })
    return
  }
  const wantsCard = row.reason === "card_required"
  if (wantsCard && !card && !change.withoutCard)
    throw invalid(REASONS.card_required.shopper, "card_required")
  if (action === "cancel" || wantsCard) return leave()
  if (payer.type === "admin") requireApproval(row)
  const unconfirmed = "We could not confirm the change. The store has been told and will check it."
  throw refused(row.outcome === "unknown" ? unconfirmed : (shopperMessage ?? ""), row.outcome)
}

/** A route that takes a card is as good for testing stolen ones as the checkout is. */
async function screened(
  services: Services,
  { cart_id }: Schedule,
  bill: Bill,
  { amount_cents, card, payer }: Change,
): Promise<Partial<PeriodicCall>> {
  const settings = await services.first_data.settings.read()
  if (amount_cents) screenAmount(amount_cents, settings)
  if (!card) return {}
  const recent = bill.rows.filter((row) => Date.now() - row.created_at.getTime() < DAY_MS)
  screenTender({ method: "card", card }, payer, recent, settings)
  const purchase = await readPurchase(services, "cart", cart_id)
  const { billing } = orderDetails(purchase, inForce(bill).amount_cents, settings)
  return {
    card,
    billing,
    ...(payer.type === "shopper" && { strikeLimit: settings.failed_attempts_per_ip }),
  }
}

export async function retryRequest(services: Services, id: string, actorId: string): Promise<void> {
  await decideAfresh(async () => {
    const { schedule, bill } = await read(services, id)
    if (!schedule.request) return
    const payer = { type: "admin", id: actorId } as const
    requireApproval(
      (await sendPeriodic(services, { ...callFor(bill, schedule.request), payer })).row,
    )
    await services.first_data.schedules.update(id, { request: null })
  })
}

/** The merchant has done it in the Virtual Terminal. */
export async function recordRequestDone(
  services: Services,
  id: string,
  actorId: string,
  note: string | null,
): Promise<void> {
  const { ledger, schedules } = services.first_data
  await decideAfresh(async () => {
    const { schedule, bill } = await read(services, id)
    if (!schedule.request) return
    const row = {
      ...periodicRow(callFor(bill, schedule.request)),
      message: "Done in the Virtual Terminal.",
    }
    orOutdated(await ledger.record(row, actorId, note))
    await schedules.update(id, { request: null })
  })
}

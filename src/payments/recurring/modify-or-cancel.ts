import { randomUUID } from "node:crypto"
import { invalid, refused } from "../../framework"
import { REASONS, type Card } from "../../gateway"
import type { Schedule } from "../../modules/first-data/models/schedule"
import { readScheduleBooks } from "../audit"
import { decideAfresh, periodicRow, sendPeriodic, type PeriodicCall, type Sent } from "../calls"
import type { Services } from "../medusa"
import {
  presentAddresses,
  billingDetails,
  DAY_MS,
  dayOf,
  errorOf,
  IN_PROGRESS,
  inForce,
  isRunning,
  joined,
  nextDateOf,
  orOutdated,
  remainder,
  requireApproval,
  requireLasting,
  screenAmount,
  screenTender,
  stateOf,
  termsAfter,
  unmet,
  UNRESOLVED,
  withAddress,
} from "../rules"
import type { Address, Bill, Payer, ScheduleBooks, Wish } from "../rules"

export interface Change extends Wish {
  card?: Card
  /** The card's own billing address, if it is not the present one. */
  billing?: Address
  /** There is no card to give. If the gateway wants one, the merchant is asked to do it. */
  withoutCard?: boolean
  /** An outcome that is unknown is left for the merchant too, and is no error. */
  mayWait?: boolean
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
  wish: Wish,
  requested_by: string | null,
  id: string = randomUUID(),
): Promise<void> {
  if (schedule.request?.action === "cancel") return
  const requested_at = new Date().toISOString()
  const request = { ...joined(schedule.request, wish), id, requested_by, requested_at }
  await first_data.schedules.update(schedule.id, { request })
}

async function read(services: Services, id: string): Promise<ScheduleBooks> {
  const own = await readScheduleBooks(services, id)
  if (own.bill.rows.some(({ outcome }) => outcome === "in_flight")) throw errorOf(IN_PROGRESS)
  return own
}

export function requireChangeable({ schedule, bill, today }: ScheduleBooks, payer?: Payer): void {
  if (!isRunning(bill, today) || schedule.request?.action === "cancel") {
    throw refused("This schedule has ended, or is being canceled.", "schedule_ended")
  }
  if (stateOf(bill, today) !== "unknown") return
  const forCustomers = "An earlier change is still being confirmed. Contact the store."
  throw refused(payer?.type === "admin" ? UNRESOLVED.message : forCustomers, UNRESOLVED.code)
}

/**
 * Modify or Cancel. A cancellation that the gateway does not confirm is never dropped. The caller
 * holds the order's lock, and has a look afterwards.
 */
export function changeSchedule(services: Services, id: string, change: Change): Promise<void> {
  return decideAfresh(async () => {
    const own = await read(services, id)
    const { schedule, bill, today } = own
    const { action, card, payer } = change
    const asker = payer.type === "admin" ? payer.id : "customer"
    const leave = (): Promise<void> => leaveRequest(services, schedule, change, asker)

    if (action === "modify") requireChangeable(own, payer)
    else if (!isRunning(bill, today)) return
    else if (stateOf(bill, today) === "unknown") return leave()
    if (!card && !unmet(change, bill)) return noteDone(services, own, change)

    const call = { ...callFor(bill, change), payer, ...(await screened(services, own, change)) }
    const sent = await sendPeriodic(services, call)
    if (sent.row.outcome === "approved") return noteDone(services, own, change)
    requireMayWait(sent, change)
    await leave()
  })
}

async function noteDone(
  { first_data }: Services,
  own: ScheduleBooks,
  change: Change,
): Promise<void> {
  const { id, request } = own.schedule
  await first_data.schedules.update(id, {
    request: remainder(request, change),
    ...(change.billing && { addresses: withAddress(own, "billing_address", change.billing) }),
  })
}

/** Throws unless a change that the gateway did not confirm is one to leave for the merchant. */
function requireMayWait({ row, shopperMessage }: Sent, change: Change): void {
  const { action, card, withoutCard, mayWait, payer } = change
  const [wantsCard, isUnknown] = [row.reason === "card_required", row.outcome === "unknown"]
  if (wantsCard && !card && !withoutCard) {
    throw invalid(REASONS.card_required.shopper, "card_required")
  }
  if (action === "cancel" || (wantsCard && !card) || (isUnknown && mayWait)) return
  if (payer.type === "admin") requireApproval(row)
  const words: Record<string, string> = {
    unknown: "We could not confirm the change. The store has been told and will check it.",
    declined: "The card was declined. Check its details, or use another card.",
  }
  throw refused(words[row.outcome] ?? shopperMessage ?? "", row.outcome)
}

/** A route that takes a card is as good for testing stolen ones as the checkout is. */
async function screened(
  services: Services,
  own: ScheduleBooks,
  { action, amount_cents, card, billing, payer }: Change,
): Promise<Partial<PeriodicCall>> {
  const { bill, buyer, today } = own
  const settings = await services.first_data.settings.read()
  if (amount_cents) screenAmount(amount_cents, settings)
  if (!card) return {}
  const recent = bill.rows.filter((row) => Date.now() - row.created_at.getTime() < DAY_MS)
  screenTender({ method: "card", card }, payer, recent, settings)
  if (action === "modify") requireLasting(card, nextDateOf(bill, today) ?? today)
  const addresses = { ...presentAddresses(own), ...(billing && { billing_address: billing }) }
  return {
    card,
    billing: billingDetails({ ...addresses, email: buyer?.email ?? null }, settings),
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

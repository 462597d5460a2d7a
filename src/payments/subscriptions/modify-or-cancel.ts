import { randomUUID } from "node:crypto"
import type { Card } from "../../backends"
import { addDays, DAY_MS, dayOf } from "../../dates"
import { errors } from "../../errors"
import type { PostalAddress } from "../../framework"
import type { Subscription } from "../../modules/first-data/models/subscription"
import { retryOnConflict, type Sent } from "../calls"
import type { Services } from "../medusa"
import { orConflict, requireApproval, screenAmount, screenTender, type Payer } from "../rules"
import { readSubscriptionSnapshot } from "./read-snapshot"
import { inForce, isRunning, subscriptionStateOf, termsAfter } from "./rules/history"
import type { SubscriptionHistory } from "./rules/history"
import { joined, pendingPartOf, remainder, type RequestedChange } from "./rules/requested-change"
import { nextDateOf, presentAddresses, requireLasting, withAddress } from "./rules/snapshot"
import type { SubscriptionSnapshot } from "./rules/snapshot"
import { sendSubscriptionCall, subscriptionRow, type SubscriptionCall } from "./send"

export interface SubscriptionChange extends RequestedChange {
  card?: Card
  /** The card's own billing address, if it is not the present one. */
  billing?: PostalAddress
  /** There is no card to give. If the gateway wants one, the merchant is asked to do it. */
  withoutCard?: boolean
  /** An outcome that is unknown is left for the merchant too, and is no error. */
  mayWait?: boolean
  payer: Payer
}

/**
 * The whole periodic bill is sent again, from its next payment on, which every reading of it agrees
 * on. Where none is left because the last one failed, a new card pays that one tomorrow.
 */
export function callFor(
  history: SubscriptionHistory,
  change: RequestedChange & { card?: Card },
): SubscriptionCall {
  const after = inForce(history)
  const today = dayOf(new Date())
  const onceMore = { ...after.terms, start_date: addDays(today, 1), payments: 1 }
  const left =
    termsAfter(after.terms, today) ??
    (change.action === "modify" && change.card ? onceMore : after.terms)
  return {
    operation: `periodic_${change.action}`,
    subscriptionId: after.gateway_order_id,
    after,
    sequence: history.next,
    amount: change.amount_cents ?? after.amount_cents,
    terms: { ...left, every: change.every ?? left.every },
  }
}

/** Leaves a wish for the merchant. It is not shown as done until they say so. */
export async function leaveRequest(
  { first_data }: Services,
  subscription: Subscription,
  change: RequestedChange,
  requested_by: string | null,
  id: string = randomUUID(),
): Promise<void> {
  if (subscription.request?.action === "cancel") return
  const requested_at = new Date().toISOString()
  const request = { ...joined(subscription.request, change), id, requested_by, requested_at }
  await first_data.subscriptions.update(subscription.id, { request })
}

async function read(services: Services, id: string): Promise<SubscriptionSnapshot> {
  const snapshot = await readSubscriptionSnapshot(services, id)
  if (snapshot.history.rows.some(({ outcome }) => outcome === "in_flight"))
    throw errors.inProgress()
  return snapshot
}

export function requireChangeable(
  { subscription, history, today }: SubscriptionSnapshot,
  { payer, card, amount_cents, every }: Partial<SubscriptionChange> = {},
): void {
  if (!isRunning(history, today) || subscription.request?.action === "cancel") {
    throw errors.subscriptionEnded()
  }
  if (subscriptionStateOf(history, today) === "unknown")
    throw payer?.type === "admin" ? errors.unresolved() : errors.changeUnconfirmed()
  const isCardOnly = card && !amount_cents && !every
  if (!isCardOnly && !nextDateOf(history, today)) throw errors.onlyCardLeft()
}

/**
 * Modify or Cancel. A cancellation that the gateway does not confirm is never dropped. The caller
 * holds the order's lock, and syncs afterwards.
 */
export function changeSubscription(
  services: Services,
  id: string,
  change: SubscriptionChange,
): Promise<void> {
  return retryOnConflict(async () => {
    const snapshot = await read(services, id)
    const { subscription, history, today } = snapshot
    const { action, card, payer } = change
    const requestedBy = payer.type === "admin" ? payer.id : "customer"
    const leave = (): Promise<void> => leaveRequest(services, subscription, change, requestedBy)

    if (action === "modify") requireChangeable(snapshot, change)
    else if (!isRunning(history, today)) return
    else if (subscriptionStateOf(history, today) === "unknown") return leave()
    if (!card && !pendingPartOf(change, history)) return noteDone(services, snapshot, change)

    const call = {
      ...callFor(history, change),
      payer,
      ...(await screened(services, snapshot, change)),
    }
    const sent = await sendSubscriptionCall(services, call)
    if (sent.row.outcome === "approved") return noteDone(services, snapshot, change)
    requireMayWait(sent, change)
    await leave()
  })
}

async function noteDone(
  { first_data }: Services,
  snapshot: SubscriptionSnapshot,
  change: SubscriptionChange,
): Promise<void> {
  const { id, request } = snapshot.subscription
  await first_data.subscriptions.update(id, {
    request: remainder(request, change),
    ...(change.billing && { addresses: withAddress(snapshot, "billing_address", change.billing) }),
  })
}

/** Throws unless a change that the gateway did not confirm is one to leave for the merchant. */
function requireMayWait({ row, shopperMessage }: Sent, change: SubscriptionChange): void {
  const { action, card, withoutCard, mayWait, payer } = change
  const [wantsCard, isUnknown] = [row.reason === "card_required", row.outcome === "unknown"]
  if (wantsCard && !card && !withoutCard) {
    throw errors.cardRequired()
  }
  if (action === "cancel" || (wantsCard && !card) || (isUnknown && mayWait)) return
  if (payer.type === "admin") requireApproval(row)
  const words: Record<string, string> = {
    unknown: "We could not confirm the change. The store has been told and will check it.",
    declined: "The card was declined. Check its details, or use another card.",
  }
  throw errors.notApproved(row.outcome, words[row.outcome] ?? shopperMessage ?? "")
}

/** A route that takes a card is as good for testing stolen ones as the checkout is. */
async function screened(
  services: Services,
  snapshot: SubscriptionSnapshot,
  { action, amount_cents, card, billing, payer }: SubscriptionChange,
): Promise<Partial<SubscriptionCall>> {
  const { history, buyer, today } = snapshot
  const settings = await services.first_data.settings.read()
  if (amount_cents) screenAmount(amount_cents, settings)
  if (!card) return {}
  const recent = history.rows.filter((row) => Date.now() - row.created_at.getTime() < DAY_MS)
  screenTender({ method: "card", card }, payer, recent, settings)
  if (action === "modify") requireLasting(card, nextDateOf(history, today) ?? today)
  const addresses = { ...presentAddresses(snapshot), ...(billing && { billing_address: billing }) }
  return {
    details: { card, billing: { buyer: { ...addresses, email: buyer?.email ?? null }, settings } },
    ...(payer.type === "shopper" && { strikeLimit: settings.failed_attempts_per_ip }),
  }
}

export async function retryRequest(services: Services, id: string, actorId: string): Promise<void> {
  await retryOnConflict(async () => {
    const { subscription, history } = await read(services, id)
    if (!subscription.request) return
    const payer = { type: "admin", id: actorId } as const
    requireApproval(
      (await sendSubscriptionCall(services, { ...callFor(history, subscription.request), payer }))
        .row,
    )
    await services.first_data.subscriptions.update(id, { request: null })
  })
}

/** The merchant has done it in the Virtual Terminal. */
export async function recordRequestDone(
  services: Services,
  id: string,
  actorId: string,
  note: string | null,
): Promise<void> {
  const { ledger, subscriptions } = services.first_data
  await retryOnConflict(async () => {
    const { subscription, history } = await read(services, id)
    if (!subscription.request) return
    const row = {
      ...subscriptionRow(callFor(history, subscription.request)),
      message: "Done in the Virtual Terminal.",
    }
    orConflict(await ledger.record(row, actorId, note))
    await subscriptions.update(id, { request: null })
  })
}

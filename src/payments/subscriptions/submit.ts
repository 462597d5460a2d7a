import type { Purchase } from "../../framework"
import type { Subscription } from "../../modules/first-data/models/subscription"
import type { Transaction } from "../../modules/first-data/models/transaction"
import type { Settings } from "../../modules/first-data/settings/schema"
import { retryOnConflict } from "../calls"
import type { Services } from "../medusa"
import { cardOf, nextSequence, VOID_RESERVE_MS } from "../rules"
import type { Offer, PaymentRequest } from "../rules"
import { leaveRequest } from "./modify-or-cancel"
import { billAfterRefusal, withMostPayments, type PeriodicBill } from "./rules/periodic-bill"
import { sendSubscriptionCall, type SubscriptionCall } from "./send"
import { syncSubscription } from "./stop"

/** A checkout that has its first payment, or has verified its card. */
export interface Start {
  request: PaymentRequest
  purchase: Purchase
  settings: Settings
  finishBy: number
  initial: Transaction
}

/** Starts an offer's subscription, and says whether the gateway took it. */
export async function submit(services: Services, start: Start, offer: Offer): Promise<boolean> {
  const terms = start.settings.limit_periodic_bills ? withMostPayments(offer.terms) : offer.terms
  let bill: PeriodicBill | undefined = { amount: offer.amount, terms }
  while (bill) {
    // A refusal uses up the order id, which is the subscription's.
    const subscription = await add(services, start, offer)
    const row = await call(services, start, subscription, { ...bill, operation: "periodic_submit" })
    const isStarted = row.outcome === "approved"
    if (isStarted && bill.amount !== offer.amount) {
      await restoreAmount(services, start, subscription, { ...bill, amount: offer.amount })
    }
    await syncSubscription(services, subscription.id)
    if (isStarted) return true
    bill = billAfterRefusal(row, bill, offer.amount)
  }
  return false
}

function add(
  { first_data }: Services,
  { initial, request }: Start,
  offer: Offer,
): Promise<Subscription> {
  const { plan_key, title, contents, text } = offer
  return first_data.subscriptions.add({
    plan_key,
    title,
    contents,
    cart_id: initial.scope,
    opening_id: initial.id,
    agreement_text: text,
    agreement_ip: request.payer.type === "shopper" ? request.payer.ip : null,
  })
}

/** If the gateway does not take it, the subscription runs a few cents short until the merchant acts. */
async function restoreAmount(
  services: Services,
  start: Start,
  subscription: Subscription,
  bill: PeriodicBill,
): Promise<void> {
  const row = await call(services, start, subscription, { ...bill, operation: "periodic_modify" })
  if (row.outcome === "approved") return
  await leaveRequest(services, subscription, { action: "modify", amount_cents: bill.amount }, null)
}

function call(
  services: Services,
  { initial, request, purchase, settings, finishBy }: Start,
  subscription: Subscription,
  bill: Pick<SubscriptionCall, "operation" | "amount" | "terms">,
): Promise<Transaction> {
  const card = cardOf(request)
  return retryOnConflict(async () => {
    const { row } = await sendSubscriptionCall(services, {
      ...bill,
      subscriptionId: subscription.id,
      after: initial,
      sequence: nextSequence(await services.first_data.ledger.read(initial.scope)),
      details: card && { card, billing: { buyer: purchase, settings } },
      payer: request.payer,
      timeoutMs: finishBy - Date.now() - VOID_RESERVE_MS,
    })
    return row
  })
}

import type { Subscription } from "../../../modules/first-data/models/subscription"
import type { DuePayment } from "../../../modules/first-data/subscriptions/installments"
import { isOld, isUndecided, mayTryAgain, type OrderSnapshot } from "../../rules"
import { announcedAfter, eventsDue, type DueEvent } from "./events"
import { duePayments, isRunning, subscriptionStateOf, type SubscriptionHistory } from "./history"
import { extensionDue } from "./periodic-bill"
import { asEdited, nextRepricing, pricingOf, repricingOf, type Repricing } from "./pricing"
import { pendingPartOf } from "./requested-change"
import { nextDateOf, ownAddresses, type SubscriptionSnapshot } from "./snapshot"
import { isStoredAs } from "./stored"
import { versionsOf } from "./versions"

/** What may be done for a subscription without asking anyone. Never a new amount: that needs consent. */
export type SubscriptionStep = { snapshot: SubscriptionSnapshot } & (
  | { do: "update_subscription"; values: Partial<Subscription>; due: DuePayment[] }
  | { do: "file_under_order"; orderId: string }
  | { do: "cancel_subscription"; cause: EndCause }
  | { do: "extend_subscription" }
  | { do: "reprice"; repricing: Repricing }
  | { do: "announce"; events: DueEvent[] }
)

/**
 * Why a subscription must end: it has lost its order, its items or its customer. This is also the id
 * of the request to cancel it, so that a merchant who dismisses that is not asked again.
 */
export type EndCause = "order" | "items" | "customer"

export function causeToEnd(
  { order, charges, now }: OrderSnapshot,
  snapshot: SubscriptionSnapshot,
): EndCause | undefined {
  const { subscription, buyer } = snapshot
  const first = charges.find(({ charge }) => charge.initial.id === subscription.opening_id)
  const isAbandoned = !order || (first?.charge.initial.released_at && !subscription.announced)
  const causes: Record<EndCause, unknown> = {
    // While its checkout may still be running, that is for the checkout to say.
    order: order?.status === "canceled" || (isAbandoned && isOld(subscription.created_at, now)),
    items: order && !asEdited(subscription.contents, order).items.length,
    customer: order && buyer?.customer_id && !buyer.customer,
  }
  const isKept = (cause: EndCause): boolean =>
    snapshot.dismissed.some(
      ({ kind, about_id }) => kind === "schedule_request" && about_id === cause,
    )
  return (Object.keys(causes) as EndCause[]).find((cause) => causes[cause] && !isKept(cause))
}

export function isEnding(orderSnapshot: OrderSnapshot, snapshot: SubscriptionSnapshot): boolean {
  const isUnconfirmed = snapshot.history.submit.outcome === "unknown"
  return (
    isUnconfirmed ||
    snapshot.subscription.request?.action === "cancel" ||
    !!causeToEnd(orderSnapshot, snapshot)
  )
}

/** Whether a Cancel may be sent by itself, with no card to offer. */
export function maySendCancel(
  { submit, rows: [, ...later] }: SubscriptionHistory,
  now: Date,
): boolean {
  if (submit.outcome === "in_flight" || later.some(isUndecided)) return false
  if ([submit, ...later].some((row) => row.taken_back_at)) return false
  const tries = later.filter(({ operation }) => operation === "periodic_cancel")
  return mayTryAgain(tries, submit, now)
}

/** The columns that repeat what the ledger says. One that ended in a failed checkout has no order. */
export function columnsOf({
  subscription,
  history,
  today,
}: Pick<SubscriptionSnapshot, "subscription" | "history" | "today">): Pick<
  Subscription,
  "order_id" | "state" | "next_date" | "request"
> {
  const running = isRunning(history, today)
  const [state, next_date] = [subscriptionStateOf(history, today), nextDateOf(history, today)]
  // With no payment left, a change has nothing to apply to.
  const isMoot = state === "past_due" && !next_date && subscription.request?.action === "modify"
  return {
    order_id: running || subscription.order_id ? history.submit.order_id : null,
    state,
    next_date,
    request: running && !isMoot ? pendingPartOf(subscription.request, history) : null,
  }
}

function updateStep(
  orderSnapshot: OrderSnapshot,
  snapshot: SubscriptionSnapshot,
): SubscriptionStep | undefined {
  const { subscription, history, installments, today } = snapshot
  const { id } = subscription.request ?? {}
  const isCured = (id === "items" || id === "customer") && !causeToEnd(orderSnapshot, snapshot)
  const goesOn = isRunning(history, today) && !isEnding(orderSnapshot, snapshot)
  const reprice_at = subscription.reprice_at ?? nextRepricing(snapshot, subscription.created_at)
  const wanted: Partial<Subscription> = {
    ...columnsOf(snapshot),
    ...(isCured && { request: null }),
    ...pricingOf(snapshot),
    addresses: ownAddresses(snapshot),
    versions: versionsOf(snapshot),
    reprice_at: goesOn ? reprice_at : null,
  }
  const changed = Object.entries(wanted).filter(
    ([column, value]) => !isStoredAs(subscription[column as keyof Subscription], value),
  )
  const known = new Set(installments.map(({ due_date }) => due_date))
  const due = duePayments(history, today).filter(({ due_date }) => !known.has(due_date))
  if (!changed.length && !due.length) return undefined
  return { do: "update_subscription", snapshot, values: Object.fromEntries(changed), due }
}

function cancelStep(
  orderSnapshot: OrderSnapshot,
  snapshot: SubscriptionSnapshot,
): SubscriptionStep | undefined {
  const isListed = snapshot.subscription.request?.action === "cancel"
  if (isListed && !maySendCancel(snapshot.history, orderSnapshot.now)) return undefined
  return {
    do: "cancel_subscription",
    snapshot,
    cause: causeToEnd(orderSnapshot, snapshot) ?? "order",
  }
}

function repriceStep(
  { order, now }: OrderSnapshot,
  snapshot: SubscriptionSnapshot,
): SubscriptionStep | undefined {
  const repricing = repricingOf(snapshot, order)
  const { hasOrderChanged, key, pricing } = repricing
  const { reprice_at } = snapshot.subscription
  const isUntried = order && hasOrderChanged && key !== pricing.failure?.key
  const isDue = reprice_at && reprice_at <= now
  return isUntried || isDue ? { do: "reprice", snapshot, repricing } : undefined
}

function extendStep(
  orderSnapshot: OrderSnapshot,
  snapshot: SubscriptionSnapshot,
): SubscriptionStep | undefined {
  const { history, today } = snapshot
  const due = subscriptionStateOf(history, today) === "active" && extensionDue(history, today)
  if (!due || isEnding(orderSnapshot, snapshot)) return undefined
  const mayTry = mayTryAgain(due.tries, history.submit, orderSnapshot.now)
  return mayTry ? { do: "extend_subscription", snapshot } : undefined
}

/** Whether its checkout ended in an order. One that was rolled back is nothing to tell anyone of. */
export function hasStarted(
  orderSnapshot: OrderSnapshot,
  { subscription, history }: SubscriptionSnapshot,
): boolean {
  if (subscription.announced) return true
  const { charges } = orderSnapshot
  const first = charges.find(({ charge }) => charge.initial.id === subscription.opening_id)
  const isPlaced = (first?.order && first.payment) || beganFree(orderSnapshot, subscription)
  return Boolean(subscription.order_id && isPlaced) && history.submit.outcome === "approved"
}

function beganFree(
  { order, verifications = [] }: OrderSnapshot,
  { opening_id }: Subscription,
): boolean {
  return Boolean(order) && verifications.some(({ id }) => id === opening_id)
}

/** A free cart's subscription starts before its order exists, and a crash can leave the two apart. */
function fileStep(
  orderSnapshot: OrderSnapshot,
  snapshot: SubscriptionSnapshot,
): SubscriptionStep | undefined {
  const { subscription, history, today } = snapshot
  const isApart = !history.submit.order_id && isRunning(history, today)
  const isPastCheckout = isOld(subscription.created_at, orderSnapshot.now)
  if (!isApart || !isPastCheckout || !beganFree(orderSnapshot, subscription)) return undefined
  return { do: "file_under_order", snapshot, orderId: orderSnapshot.id }
}

function announceStep(
  orderSnapshot: OrderSnapshot,
  snapshot: SubscriptionSnapshot,
): SubscriptionStep | undefined {
  if (!hasStarted(orderSnapshot, snapshot)) return undefined
  const events = eventsDue(snapshot, isEnding(orderSnapshot, snapshot))
  const isKnown = isStoredAs(snapshot.subscription.announced, announcedAfter(snapshot))
  return events.length || !isKnown ? { do: "announce", snapshot, events } : undefined
}

/** Events come last, so that they tell of the subscription as the other steps have left it. */
export function stepsForSubscription(
  orderSnapshot: OrderSnapshot,
  snapshot: SubscriptionSnapshot,
): SubscriptionStep[] {
  const follow = isEnding(orderSnapshot, snapshot) ? cancelStep : repriceStep
  const steps = [
    fileStep(orderSnapshot, snapshot),
    updateStep(orderSnapshot, snapshot),
    isRunning(snapshot.history, snapshot.today) ? follow(orderSnapshot, snapshot) : undefined,
    extendStep(orderSnapshot, snapshot),
    announceStep(orderSnapshot, snapshot),
  ]
  return steps.filter((step) => step !== undefined)
}

import { dayInWords } from "../../../dates"
import { toCents } from "../../../framework"
import type { Finding } from "../../../modules/first-data/attention-list"
import type { AttentionKind } from "../../../modules/first-data/models/attention"
import type { SubscriptionRequest } from "../../../modules/first-data/models/subscription"
import { money, type Cents } from "../../../money"
import {
  GRACE_MS,
  keptOf,
  lacksPayment,
  mayBeLive,
  orderedOf,
  outstandingOn,
  unknownFinding,
} from "../../rules"
import type { Order, OrderItem, OrderSnapshot } from "../../rules"
import { priceOf, titleOf } from "./contents"
import { inForce, isRunning } from "./history"
import { extensionDue } from "./periodic-bill"
import { linesOf, pricingOf, repricingOf } from "./pricing"
import { pendingPartOf } from "./requested-change"
import {
  lastDayOf,
  missedPaymentOf,
  nextDateOf,
  paymentAfterExpiry,
  presentAddresses,
} from "./snapshot"
import type { OrderWithPlans, SubscriptionSnapshot } from "./snapshot"
import { hasStarted, isEnding, type EndCause } from "./steps"
import { intervalInWords } from "./terms"

/**
 * A finding about a subscription. Dismissing it holds for as long as `about` stays the same. One
 * that a change of the whole store has caused names a group, which is listed as one entry.
 */
type Note = [kind: AttentionKind, about: string, amount: Cents, text: string, group?: string]

const CAUSES: Record<string, string> = {
  order: "Its order was canceled, or never placed.",
  items: "Its items were taken off the order.",
  customer: "Its customer was deleted.",
} satisfies Record<EndCause, string>

export function findingsOnSubscription(
  orderSnapshot: OrderSnapshot,
  snapshot: SubscriptionSnapshot,
): Finding[] {
  const { subscription, history, today } = snapshot
  const { id, order_id } = history.submit
  if (!isRunning(history, today)) return []
  const unknown = history.rows.filter(({ outcome }) => outcome === "unknown")
  if (unknown.length) return unknown.map((row) => unknownFinding(row, order_id))

  const request = pendingPartOf(subscription.request, history)
  const goesOn = hasStarted(orderSnapshot, snapshot) && !isEnding(orderSnapshot, snapshot)
  const notes = [
    request && requestNote(snapshot, request),
    ...(goesOn
      ? [
          refundNote(orderSnapshot, snapshot),
          pastDueNote(snapshot),
          ...deletedNotes(snapshot),
          ...priceNotes(orderSnapshot, snapshot),
          cardNote(snapshot),
          extensionNote(snapshot),
        ]
      : []),
  ]
  const refused = history.rows.findLast(({ outcome }) => outcome !== "approved")
  return notes
    .filter((note) => note != null)
    .map(([kind, about_id, amount_cents, text, group]) => ({
      kind,
      group_key: group ?? null,
      about_id,
      amount_cents,
      order_id,
      message: text.replace(/\s+/g, " ").trim(),
      transaction_id: (kind === "schedule_request" && refused?.id) || id,
      cart_id: subscription.cart_id,
    }))
}

function requestNote(
  { subscription, history, today }: SubscriptionSnapshot,
  request: SubscriptionRequest,
): Note {
  const { amount_cents, terms } = inForce(history)
  const amount = request.amount_cents ?? amount_cents
  const price = `${money(amount)} ${intervalInWords(request.every ?? terms.every)}`
  const from = dayInWords(nextDateOf(history, today) ?? today)
  const task =
    request.action === "cancel"
      ? `Cancel the periodic bill ${subscription.id} in the Virtual Terminal. Until then the card is still charged.`
      : `Change the periodic bill ${subscription.id} to ${price} in the Virtual Terminal, from its payment on ${from}.`
  const cause =
    request.requested_by === "customer" ? "The customer asked for this." : CAUSES[request.id]
  const refusal = history.rows.findLast(
    (row) => row.outcome !== "approved" && !row.taken_back_at,
  )?.message
  return ["schedule_request", request.id, amount, `${task} ${cause ?? ""} ${refusal ?? ""}`]
}

function refundNote(
  { charges }: OrderSnapshot,
  { subscription, history }: SubscriptionSnapshot,
): Note | undefined {
  const reversed = charges.findLast(
    ({ charge, payment }) => payment && (payment.refunds.length || charge.initial.released_at),
  )
  if (!reversed || charges.some(({ charge }) => mayBeLive(charge))) return undefined
  const { amount_cents, terms } = inForce(history)
  const text = `The first order's payment was refunded in full, but the card is still charged ${money(amount_cents)} ${intervalInWords(terms.every)} for ${subscription.title}. Cancel the subscription, or dismiss this to let it go on.`
  return ["schedule_refunded", reversed.charge.initial.id, amount_cents, text]
}

function pastDueNote(snapshot: SubscriptionSnapshot): Note | undefined {
  const { subscription, history } = snapshot
  if (!history.missed || !missedPaymentOf(snapshot)) return undefined
  const { due_date, amount_cents } = history.missed
  const text = `The payment of ${money(amount_cents)} for ${subscription.title} on ${dayInWords(due_date)} failed, and the card ending in ${inForce(history).last4} may not be charged again. Ask the customer for another card, or cancel the subscription. If a retry went through, import the report or mark the payment as paid.`
  return ["schedule_past_due", due_date, amount_cents, text]
}

function deletedNotes(snapshot: SubscriptionSnapshot): Note[] {
  const { title, pricing } = pricingOf(snapshot)
  const { amount_cents, deleted = [] } = pricing
  return deleted.map(({ id, name, type }) => {
    const text =
      type === "item"
        ? `${name} has been deleted, but the card is still charged ${money(amount_cents)} for ${title}. Each payment orders it as it was stored, and reserves no stock.`
        : `The shipping option ${name} has been deleted. The orders for ${title} keep its last price, and are fulfilled through the most similar option.`
    const choice = "Cancel the subscription, or dismiss this to let it go on."
    return ["schedule_discontinued", id, amount_cents, `${text} ${choice}`, `deleted_${id}`]
  })
}

/** Where the amount in force is not what the present address, items and rates come to. */
function priceNotes({ order }: OrderSnapshot, snapshot: SubscriptionSnapshot): Note[] {
  const { title, contents, pricing, key, hasOrderChanged } = repricingOf(snapshot, order)
  const { amount_cents: present, edited, rates_changed } = pricing
  const failure = pricing.failure?.key === key ? pricing.failure : undefined
  if (hasOrderChanged) {
    const text = `${title} could not be priced again after its order changed. ${failure?.message} It is still charged ${money(present)}, and the order of a payment waits for as long as its tax is unknown.`
    return failure ? [["schedule_unpriced", key, present, text]] : []
  }

  const notes: Note[] = []
  const amount = priceOf(contents)
  if (amount !== present) {
    const { shipping_address, billing_address } = presentAddresses(snapshot)
    const { city, province } =
      (contents.shipping_methods.length ? shipping_address : billing_address) ?? {}
    const place = [city, province].filter(Boolean).join(", ") || "its address"
    const text = `With tax and shipping for ${place}, ${title} comes to ${money(amount)}, but the card is charged ${money(present)}. Change the amount once the customer agrees, cancel the subscription, or dismiss this to keep the amount.`
    const about = `${pricing.place} ${amount}`
    notes.push(
      rates_changed
        ? ["schedule_repriced", about, amount, `Tax or shipping has changed. ${text}`, "rates"]
        : ["schedule_repriced", pricing.place, amount, text],
    )
  }
  if (edited) {
    const text = `An edit left the order with ${titleOf(edited)}, which comes to ${money(priceOf(edited))}, but the card is charged ${money(present)} for ${title}. Change the amount once the customer agrees, and later orders follow the edit. Or cancel the subscription, or dismiss this to keep it as it is.`
    notes.push(["schedule_edited", linesOf(edited), priceOf(edited), text])
  }
  const asked = snapshot.subscription.request?.amount_cents
  const isAsked = notes.some(([, , amount]) => amount === asked)
  const text = `${title} could not be priced with today's tax and shipping. ${failure?.message} It is still charged ${money(present)}, and its orders have the last prices that are known.`
  const unpriced: Note[] = failure
    ? [["schedule_unpriced", failure.at, present, text, "unpriced"]]
    : []
  return isAsked ? unpriced : [...unpriced, ...notes]
}

function cardNote({ subscription, history, today }: SubscriptionSnapshot): Note | undefined {
  const date = paymentAfterExpiry(history, today)
  if (!date) return undefined
  const card = inForce(history)
  const text = `The card ending in ${card.last4} is good through ${dayInWords(lastDayOf(card))}, so the payment for ${subscription.title} on ${dayInWords(date)} would be declined. Ask the customer for another card.`
  return ["card_expiring", `${card.last4} ${lastDayOf(card)}`, card.amount_cents, text]
}

function extensionNote({ subscription, history, today }: SubscriptionSnapshot): Note | undefined {
  const { lastDay, tries } = extensionDue(history, today) ?? {}
  const refusal = tries?.findLast(({ outcome }) => outcome !== "in_flight")
  if (!lastDay || !refusal) return undefined
  const text = `${subscription.title} has no end, but its periodic bill ends on ${dayInWords(lastDay)} and could not be extended. ${refusal.message} Entering a card extends it, even the same one, whether you do it or the customer does.`
  return ["schedule_running_out", lastDay, inForce(history).amount_cents, text]
}

/** The items with a plan that were added after the order was paid. Only a checkout starts one. */
export function findingsOnAddedPlans(orderSnapshot: OrderWithPlans): Finding[] {
  const { order, plans, subscriptions } = orderSnapshot
  if (!order || order.version === 1 || ["canceled", "draft"].includes(order.status)) return []
  const paidAt = firstPaidAt(orderSnapshot, order)
  const isAdded = (item: OrderItem): boolean => new Date(item.created_at) > paidAt
  const lacksSubscription = (item: OrderItem): boolean => {
    const { variant_id } = item
    const addedAt = new Date(item.created_at)
    const lines = order.items.filter((each) => each.variant_id === variant_id)
    const isReplacement = keptOf(lines) <= orderedOf(lines.filter((each) => !isAdded(each)))
    const hasPlan = plans.some(
      (plan) => plan.variant_id === variant_id && plan.created_at < addedAt,
    )
    const isScheduled = subscriptions.some(
      ({ subscription, history, today }) =>
        subscription.contents.items.some((each) => each.variant_id === variant_id) &&
        (isRunning(history, today) || history.rows.some((row) => row.created_at > addedAt)),
    )
    return hasPlan && keptOf([item]) > 0 && !isReplacement && !isScheduled
  }
  return order.items
    .filter(isAdded)
    .filter(lacksSubscription)
    .map((item) => ({
      kind: "schedule_missing",
      about_id: item.id,
      transaction_id: null,
      order_id: order.id,
      cart_id: orderSnapshot.cartId,
      amount_cents: toCents(item.total),
      message: `${item.title} has a plan, but was added to this order afterwards, so it has no subscription and will be charged only once. Remove it and have the customer order it at checkout, or dismiss this to sell it once.`,
    }))
}

function firstPaidAt({ charges }: OrderSnapshot, order: Order): Date {
  const placedAt = new Date(order.created_at)
  const times = charges.map(({ charge }) => charge.initial.created_at)
  return times.find((time) => time >= placedAt) ?? new Date(placedAt.getTime() + GRACE_MS)
}

export function findingsOnUnstarted(snapshot: OrderWithPlans): Finding[] {
  const { id, order, cartId: cart_id, lacksSubscriptions } = snapshot
  if (!order || order.status === "canceled") return []
  if (!lacksSubscriptions || lacksPayment(snapshot, order)) return []
  const message =
    "This order has a plan, but no subscription was started for it. Its later payments will not be charged. Cancel it, or agree on them with the customer."
  const ids = { about_id: id, order_id: id, cart_id, transaction_id: null }
  return [
    { kind: "schedule_missing", message, amount_cents: toCents(outstandingOn(order)), ...ids },
  ]
}

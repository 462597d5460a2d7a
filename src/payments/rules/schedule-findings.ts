import { money, toCents } from "../../framework"
import type { Cents } from "../../gateway"
import type { Finding } from "../../modules/first-data/attention-list"
import type { AttentionKind } from "../../modules/first-data/models/attention"
import type { ScheduleRequest } from "../../modules/first-data/models/schedule"
import { intervalInWords } from "./agreement"
import { inForce, isRunning } from "./bill"
import type { Books } from "./books"
import { mayBeLive } from "./charge"
import { priceOf, titleOf } from "./contents"
import { dayInWords } from "./dates"
import { unknownFinding } from "./findings"
import { keptOf, orderedOf, type Order, type OrderItem } from "./order"
import { presentAddresses, lastDayOf, nextDateOf, paymentAfterExpiry } from "./schedule"
import type { ScheduleBooks } from "./schedule"
import { hasStarted, isEnding, type Cause } from "./schedule-needs"
import { linesOf, pricingOf, repricingOf } from "./schedule-pricing"
import { unmet } from "./schedule-request"
import { GRACE_MS } from "./timing"

/** A finding about a schedule. Dismissing it holds for as long as `about` stays the same. */
type Note = [kind: AttentionKind, about: string, amount: Cents, text: string]

const CAUSES: Record<string, string> = {
  order: "Its order was canceled, or never placed.",
  items: "Its items were taken off the order.",
  customer: "Its customer was deleted.",
} satisfies Record<Cause, string>

export function findingsOnSchedule(books: Books, own: ScheduleBooks): Finding[] {
  const { schedule, bill, today } = own
  const { id, order_id } = bill.submit
  if (!isRunning(bill, today)) return []
  const unknown = bill.rows.filter(({ outcome }) => outcome === "unknown")
  if (unknown.length) return unknown.map((row) => unknownFinding(row, order_id))

  const request = unmet(schedule.request, bill)
  const goesOn = hasStarted(books, own) && !isEnding(books, own)
  const notes = [
    request && requestNote(own, request),
    ...(goesOn ? [refundNote(books, own), ...priceNotes(books, own), cardNote(own)] : []),
  ]
  const refused = bill.rows.findLast(({ outcome }) => outcome !== "approved")
  return notes
    .filter((note) => note != null)
    .map(([kind, about_id, amount_cents, text]) => ({
      ...{ kind, about_id, amount_cents, order_id },
      message: text.replace(/\s+/g, " ").trim(),
      transaction_id: (kind === "schedule_request" && refused?.id) || id,
      cart_id: schedule.cart_id,
    }))
}

function requestNote({ schedule, bill, today }: ScheduleBooks, request: ScheduleRequest): Note {
  const { amount_cents, terms } = inForce(bill)
  const amount = request.amount_cents ?? amount_cents
  const price = `${money(amount)} ${intervalInWords(request.every ?? terms.every)}`
  const from = dayInWords(nextDateOf(bill, today) ?? today)
  const task =
    request.action === "cancel"
      ? `Cancel the periodic bill ${schedule.id} in the Virtual Terminal. Until then the card is still charged.`
      : `Change the periodic bill ${schedule.id} to ${price} in the Virtual Terminal, from its payment on ${from}.`
  const cause =
    request.requested_by === "customer" ? "The customer asked for this." : CAUSES[request.id]
  const refusal = bill.rows.findLast(({ outcome }) => outcome !== "approved")?.message
  return ["schedule_request", request.id, amount, `${task} ${cause ?? ""} ${refusal ?? ""}`]
}

function refundNote({ charges }: Books, { schedule, bill }: ScheduleBooks): Note | undefined {
  const givenBack = charges.findLast(
    ({ charge, payment }) => payment && (payment.refunds.length || charge.opening.released_at),
  )
  if (!givenBack || charges.some(({ charge }) => mayBeLive(charge))) return undefined
  const { amount_cents, terms } = inForce(bill)
  const text = `The first order's payment was given back in full, but the card is still charged ${money(amount_cents)} ${intervalInWords(terms.every)} for ${schedule.title}. Cancel the schedule, or dismiss this to let it go on.`
  return ["schedule_refunded", givenBack.charge.opening.id, amount_cents, text]
}

/** Where the amount in force is not what the present address or items come to. */
function priceNotes({ order }: Books, own: ScheduleBooks): Note[] {
  const { title, contents, pricing } = pricingOf(own)
  const { amount_cents: present, edited, failure } = pricing
  const repricing = repricingOf(own, order)
  if (repricing) {
    const text = `${title} could not be priced again after its order changed. ${failure?.message} It is still charged ${money(present)}, and the order of a payment waits for as long as its tax is unknown.`
    return failure?.key === repricing.key ? [["schedule_unpriced", failure.key, present, text]] : []
  }

  const notes: Note[] = []
  if (priceOf(contents) !== present) {
    const [amount, { shipping_address, billing_address }] = [
      priceOf(contents),
      presentAddresses(own),
    ]
    const { city, province } =
      (contents.shipping_methods.length ? shipping_address : billing_address) ?? {}
    const place = [city, province].filter(Boolean).join(", ") || "the new address"
    const text = `With tax and shipping for ${place}, ${title} comes to ${money(amount)}, but the card is charged ${money(present)}. Change the amount once the customer agrees, cancel the schedule, or dismiss this to keep the amount.`
    notes.push(["schedule_repriced", pricing.place, amount, text])
  }
  if (edited) {
    const text = `An edit left the order with ${titleOf(edited)}, which comes to ${money(priceOf(edited))}, but the card is charged ${money(present)} for ${title}. Change the amount once the customer agrees, and later orders follow the edit. Or cancel the schedule, or dismiss this to keep it as it is.`
    notes.push(["schedule_edited", linesOf(edited), priceOf(edited), text])
  }
  const asked = own.schedule.request?.amount_cents
  const isAsked = notes.some(([, , amount]) => amount === asked)
  return isAsked ? [] : notes
}

function cardNote({ schedule, bill, today }: ScheduleBooks): Note | undefined {
  const date = paymentAfterExpiry(bill, today)
  if (!date) return undefined
  const card = inForce(bill)
  const text = `The card ending in ${card.last4} is good through ${dayInWords(lastDayOf(card))}, so the payment for ${schedule.title} on ${dayInWords(date)} would be declined. Ask the customer for another card.`
  return ["card_expiring", `${card.last4} ${lastDayOf(card)}`, card.amount_cents, text]
}

/** The items with a plan that were added after the order was paid. Only a checkout starts one. */
export function findingsOnAddedPlans(books: Books): Finding[] {
  const { order, plans, schedules } = books
  if (!order || order.status === "canceled" || order.status === "draft") return []
  const paidAt = firstPaidAt(books, order)
  const isAdded = (item: OrderItem): boolean => new Date(item.created_at) > paidAt
  const lacksSchedule = (item: OrderItem): boolean => {
    const { variant_id } = item
    const addedAt = new Date(item.created_at)
    const lines = order.items.filter((each) => each.variant_id === variant_id)
    const isReplacement = keptOf(lines) <= orderedOf(lines.filter((each) => !isAdded(each)))
    const hasPlan = plans.some(
      (plan) => plan.variant_id === variant_id && plan.created_at < addedAt,
    )
    const isScheduled = schedules.some(
      ({ schedule, bill, today }) =>
        schedule.contents.items.some((each) => each.variant_id === variant_id) &&
        (isRunning(bill, today) || bill.rows.some((row) => row.created_at > addedAt)),
    )
    return hasPlan && keptOf([item]) > 0 && !isReplacement && !isScheduled
  }
  return order.items
    .filter(isAdded)
    .filter(lacksSchedule)
    .map((item) => ({
      ...{ kind: "schedule_missing", about_id: item.id, transaction_id: null },
      ...{ order_id: order.id, cart_id: books.cartId },
      amount_cents: toCents(item.total),
      message: `${item.title} has a plan, but was added to this order afterwards, so it has no schedule and will be charged only once. Remove it and have the customer order it at checkout, or dismiss this to sell it once.`,
    }))
}

function firstPaidAt({ charges }: Books, order: Order): Date {
  const placedAt = new Date(order.created_at)
  const times = charges.map(({ charge }) => charge.opening.created_at)
  return times.find((time) => time >= placedAt) ?? new Date(placedAt.getTime() + GRACE_MS)
}

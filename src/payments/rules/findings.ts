import { MathBN } from "@medusajs/framework/utils"
import { ABILITIES, AMOUNT_DIFFERS, GONE_AT_GATEWAY, holdDaysOf } from "../../backends"
import { toCents, totalOf } from "../../framework"
import type { Finding } from "../../modules/first-data/attention-list"
import type { AttentionKind } from "../../modules/first-data/models/attention"
import type { Operation, Transaction } from "../../modules/first-data/models/transaction"
import { cents, money, type Cents } from "../../money"
import { counted } from "../../plurals"
import { netOf, outstandingOn } from "./balance"
import {
  ageInDays,
  daysLeftToCapture,
  foundNoHold,
  isAtRisk,
  isAtWorstAHold,
  isLive,
  netCapturedBy,
  rowsOf,
  statusOf,
  wasTurnedDown,
} from "./charge"
import type { Charge } from "./charge"
import { awaitsAmount } from "./look-up"
import { livePayments, paymentsIn, type Order, type PaymentRecord } from "./order"
import { isOurProvider } from "./provider-ids"
import { holdsOn, isAtRest, isOrphan, isQuiet, neverSent, notRecorded } from "./snapshot"
import type { ChargeSnapshot, OrderSnapshot } from "./snapshot"
import { standingIn, takeBackSince, uncorrectedIn } from "./take-back"
import { isOld } from "./timing"

const WARNING_DAYS = 2

export const OPERATION_NAMES: Record<Operation, string> = {
  preauth: "authorization",
  sale: "sale",
  forced_ticket: "forced ticket",
  postauth: "capture",
  credit: "refund",
  void: "void",
  installment: "scheduled payment",
  check_return: "check return",
  verification: "card verification",
  periodic_submit: "start of a subscription",
  periodic_modify: "change of a subscription",
  periodic_cancel: "cancellation of a subscription",
  take_back: "take-back",
}

export function unknownFinding(row: Transaction, order_id: string | null): Finding {
  const what = `The ${OPERATION_NAMES[row.operation]} of ${money(row.amount_cents)}`
  return {
    kind: row.reason === "interrupted" ? "interrupted" : "unknown_outcome",
    about_id: row.id,
    message: `${what} may or may not have gone through. ${row.message}`,
    amount_cents: row.amount_cents,
    transaction_id: row.id,
    order_id,
    cart_id: row.cart_id,
  }
}

/** A finding about a charge, which gets its ids in one place. */
type Note = [kind: AttentionKind, about: Transaction | PaymentRecord, amount: Cents, text: string]

/** Everything that a person should look at, by gateway order id, and under the order's own id. */
export function findingsOn(snapshot: OrderSnapshot): Map<string, Finding[]> {
  const findings = new Map<string, Finding[]>()
  for (const each of snapshot.charges) {
    findings.set(each.charge.initial.gateway_order_id, findingsOnCharge(snapshot, each))
  }
  const isExplained = [...findings.values()].some((found) => found.length > 0)
  const onOrder = [...findingsOnOrder(snapshot, isExplained), ...findingsOnVerification(snapshot)]
  return findings.set(snapshot.id, onOrder)
}

function findingsOnVerification({ order, charges, verifications }: OrderSnapshot): Finding[] {
  const last = verifications?.at(-1)
  if (last?.verdict !== "flag" || !order || order.status === "canceled") return []
  if (charges.some(({ charge }) => isLive(charge))) return []
  const message =
    "Your fraud rules flagged the card for this order's subscription. Nothing has been charged yet. Review the order before you ship it, and cancel it to end the subscription."
  const { id, amount_cents, cart_id } = last
  const ids = { about_id: id, transaction_id: id, order_id: order.id, cart_id }
  return [{ kind: "flagged", message, amount_cents, ...ids }]
}

function findingsOnCharge(snapshot: OrderSnapshot, own: ChargeSnapshot): Finding[] {
  const { charge, order, now } = own
  const { initial } = charge
  const order_id = order?.id ?? null
  const status = statusOf(charge)
  const hasExpired =
    isAtWorstAHold(charge) && ageInDays(charge, now) >= ABILITIES[initial.gateway].captureDays
  const uncorrected = uncorrectedIn(charge)
  if (uncorrected) {
    const message = `Medusa does not show this yet: ${uncorrected.message} It is tried again every minute, and the server's log has the cause.`
    const finding = { ...unknownFinding(uncorrected, order_id), message }
    return isOld(uncorrected.created_at, now) ? [{ ...finding, kind: "books_differ" }] : []
  }
  if (status === "refused") return []
  if (status === "unknown" || status === "in_flight") {
    const unknown = rowsOf(charge).filter(({ outcome }) => outcome === "unknown" && !hasExpired)
    return unknown.map((row) => unknownFinding(row, order_id))
  }
  const unwanted = unwantedMoney(own)
  const notes: Note[] = awaitsAmount(charge)
    ? [["captured_elsewhere", initial, initial.amount_cents, initial.message ?? ""]]
    : [
        ...differences(snapshot, own),
        ...reviewNotes(charge),
        ...(unwanted ? (hasExpired ? [] : [unwanted]) : holdNotes(snapshot, own)),
      ]
  return notes.map(([kind, about, amount_cents, message]) => ({
    kind,
    amount_cents,
    order_id,
    message: message.trim(),
    about_id: about.id,
    transaction_id: "operation" in about ? about.id : initial.id,
    cart_id: initial.cart_id,
  }))
}

/** Where a payment's records are not what the gateway has done. */
function differences(snapshot: OrderSnapshot, own: ChargeSnapshot): Note[] {
  const { charge, payment, order, now } = own
  const notes: Note[] = []
  for (const record of neverSent(own)) {
    const [name, amount] = [record.status ? "refund" : "capture", toCents(record.amount)]
    const text = `Medusa shows a ${name} of ${money(amount)} that First Data never made. Remove it, then ${name} again if you still want to.`
    notes.push(["never_sent", record, amount, text])
  }
  for (const row of notRecorded(own).filter((each) => isAtRest(each, now))) {
    const text = `First Data made a ${OPERATION_NAMES[row.operation]} of ${money(row.amount_cents)} that Medusa does not show in full.`
    notes.push(["not_recorded", row, row.amount_cents, text])
  }
  if (!payment || !order || notes.length || !isQuiet(snapshot)) return notes
  const [inMedusa, atGateway] = [netOf(payment, payment.refunds), netCapturedBy(charge)]
  if (inMedusa === atGateway) return []
  const text = `Medusa's captures less its refunds come to ${money(inMedusa)}, but First Data has captured ${money(atGateway)}.`
  return [["books_differ", charge.initial, cents(Math.abs(inMedusa - atGateway)), text]]
}

/** Money that is authorized or captured for no order, or for a canceled one. */
function unwantedMoney(own: ChargeSnapshot): Note | undefined {
  const { charge, payment, order } = own
  const { initial } = charge
  if (!isLive(charge)) return undefined
  const isAuthorized = statusOf(charge) === "authorized"
  const amount = isAuthorized ? initial.amount_cents : netCapturedBy(charge)
  const refusal =
    standingIn(charge).findLast(({ outcome }) => outcome !== "approved")?.message ?? ""
  const state = `${money(amount)} is still ${isAuthorized ? "held on the card" : "charged"}. ${refusal}`
  if (order?.status === "canceled" || (initial.released_at && payment && order)) {
    return [
      "reversal_failed",
      initial,
      amount,
      `The order or its payment was canceled, but ${state}`,
    ]
  }
  if (!initial.released_at && !isOrphan(own)) return undefined
  const text = `First Data approved a payment that no order uses, and ${state}`
  return ["approval_without_order", initial, amount, text]
}

/** What has happened already, and a person should know of. */
function reviewNotes(charge: Charge): Note[] {
  const { initial } = charge
  const notes = rowsOf(charge)
    .filter(
      ({ reason }) => reason === AMOUNT_DIFFERS || (reason === GONE_AT_GATEWAY && isLive(charge)),
    )
    .map((row): Note => ["books_differ", row, row.amount_cents, row.message ?? ""])
  const isFlaggedSale = initial.operation === "sale" && initial.verdict === "flag"
  if (isFlaggedSale && isLive(charge) && !initial.released_at) {
    const text = `Your fraud rules flagged this payment of ${money(initial.amount_cents)}, which is already captured. Review the order before you ship it. Canceling the order refunds the payment.`
    notes.push(["flagged", initial, initial.amount_cents, text])
  }
  return notes
}

/** What stands between a hold and its capture. */
function holdNotes(snapshot: OrderSnapshot, { charge, order, now }: ChargeSnapshot): Note[] {
  const { initial } = charge
  const [amount, last] = [initial.amount_cents, standingIn(charge).at(-1)]
  if (order && last && foundNoHold(last) && toCents(outstandingOn(order)) > 0) {
    const text = `First Data no longer has the authorization of ${money(amount)}, so the order is unpaid. Make sure that nobody captured it in ${ABILITIES[initial.gateway].dashboard}, then take another payment.`
    return [["hold_lost", last, amount, text]]
  }
  if (statusOf(charge) !== "authorized") return []
  const hold = holdsOn(snapshot).find((each) => each.charge === charge)
  if (hold && toCents(hold.share) === 0) {
    const text = `${money(amount)} is held on the card, but the order needs none of it. Void the hold, unless the order is about to change again.`
    return [["hold_not_needed", initial, amount, text]]
  }

  // Each of these entries has a button that captures, so each is for what that would take.
  const due = hold ? toCents(hold.share) : amount
  const capture = due === amount ? "it" : `the ${money(due)} that the order owes`
  const notes: Note[] = []
  const reversal = takeBackSince(charge, snapshot)
  if (reversal) {
    const text = `An entry of this order was taken back, and ${money(amount)} is held on the card. The hold will not be captured automatically, even when the order is fulfilled. Capture it on the order, or void it.`
    notes.push(["hold_reopened", reversal, amount, text])
  }
  if (initial.verdict === "flag") {
    const text = `Your fraud rules flagged this payment of ${money(amount)}, so it will not be captured automatically. Review the order. Then capture ${capture}, void the hold, or cancel the order.`
    notes.push(["flagged", initial, due, text])
  }
  // A person who clicked has seen an outage, but needs a way out of a hold that is turned down.
  if (last?.operation === "postauth" && (!last.created_by || wasTurnedDown(last))) {
    const retry = due === last.amount_cents ? "" : `Trying again captures ${money(due)}.`
    const text = `The capture of ${money(last.amount_cents)} failed. ${last.message} ${retry}`
    notes.push(["capture_failed", last, due, text])
  }
  if (daysLeftToCapture(charge, now) <= WARNING_DAYS) {
    const flag = initial.verdict === "flag" ? "Your fraud rules flagged it." : ""
    const text = `The authorization of ${money(amount)} ${expiryInWords(charge, now)}. Capture ${capture}, or void the hold. ${flag}`
    notes.push(["authorization_expiring", initial, due, text])
  }
  return notes
}

function expiryInWords(charge: Charge, now: Date): string {
  const { captureDays } = ABILITIES[charge.initial.gateway]
  if (!isAtRisk(charge, now)) return `has ${counted(daysLeftToCapture(charge, now), "day")} left`
  return ageInDays(charge, now) < captureDays
    ? `is over ${holdDaysOf(charge.initial)} days old, and the bank may have released it. It can still be captured, at the risk of a refusal`
    : `is over ${captureDays} days old, which is the gateway's limit. A capture will probably be refused, and the order then needs another payment`
}

/** What no ledger row can show. `isExplained` says that a charge's entry may already tell why. */
function findingsOnOrder(snapshot: OrderSnapshot, isExplained: boolean): Finding[] {
  const { order, cartId, now } = snapshot
  if (!order || !isOld(order.created_at, now)) return []
  const found = (kind: AttentionKind, amount_cents: Cents, message: string): Finding => ({
    kind,
    amount_cents,
    message,
    transaction_id: null,
    about_id: order.id,
    order_id: order.id,
    cart_id: cartId,
  })
  const outstanding = toCents(outstandingOn(order))
  const findings: Finding[] = []
  if (lacksPayment(snapshot, order)) {
    const text = `This order has no payment, and ${money(outstanding)} is outstanding. Do not ship it: take a payment, or cancel it.`
    findings.push(found("order_without_payment", outstanding, text))
  }
  const miscounted = miscountedOn(order)
  if (miscounted && snapshot.charges.length && !isExplained && isQuiet(snapshot)) {
    const text = `The order counts ${money(toCents(order.summary.transaction_total))} as paid, which is ${money(miscounted)} from what its captures and refunds come to.`
    // Dismissing one difference must not hide the next.
    findings.push({ ...found("books_differ", miscounted, text), about_id: `${miscounted}` })
  }
  return findings
}

/** Medusa makes the order before it asks for the money, so a crash can leave one unpaid. */
export function lacksPayment({ cartId, charges }: OrderSnapshot, order: Order): boolean {
  const sessions = order.payment_collections.flatMap((each) => each.payment_sessions)
  const wasTakenBack = charges.some(({ charge }) => charge.initial.taken_back_at)
  const isOurs =
    (cartId || wasTakenBack) && sessions.some(({ provider_id }) => isOurProvider(provider_id))
  const hasOwnEntry = charges.some(({ charge }) => charge.followUps.some(foundNoHold))
  const isUnpaid =
    !livePayments(...order.payment_collections).length && toCents(outstandingOn(order)) > 0
  return Boolean(isOurs) && !hasOwnEntry && isUnpaid
}

/** How far the order's own count of what was paid is from its payments' records. */
function miscountedOn(order: Order): Cents {
  const payments = paymentsIn(...order.payment_collections)
  const others = order.transactions.filter(
    ({ reference }) => reference !== "capture" && reference !== "refund",
  )
  const paid = MathBN.sub(
    totalOf([...others, ...payments.flatMap(({ captures }) => captures)]),
    totalOf(payments.flatMap(({ refunds }) => refunds)),
  )
  return toCents(MathBN.abs(MathBN.sub(order.summary.transaction_total, paid)))
}

import { MathBN } from "@medusajs/framework/utils"
import { money, toCents, totalOf } from "../../framework"
import { cents, type Cents } from "../../gateway"
import type { Finding } from "../../modules/first-data/attention-list"
import type { AttentionKind } from "../../modules/first-data/models/attention"
import type { Operation, Transaction } from "../../modules/first-data/models/transaction"
import { netOf, outstandingOn } from "./balance"
import { holdsOn, isAtRest, isOrphan, isQuiet, neverSent, notRecorded } from "./books"
import type { Books, ChargeBooks } from "./books"
import {
  CAPTURE_DAYS,
  daysLeftToCapture,
  foundNoHold,
  isAtWorstAHold,
  isLive,
  rowsOf,
  standingOf,
  takenBy,
  wasTurnedDown,
} from "./charge"
import { livePayments, paymentsIn, type Order, type PaymentRecord } from "./order"
import { isOurProvider } from "./provider-ids"
import { isOld } from "./timing"

const WARNING_DAYS = 5

export const OPERATION_NAMES: Record<Operation, string> = {
  preauth: "authorization",
  sale: "sale",
  forced_ticket: "forced ticket",
  postauth: "capture",
  credit: "refund",
  void: "void",
  installment: "scheduled payment",
  check_return: "check return",
  periodic_submit: "start of a schedule",
  periodic_modify: "change of a schedule",
  periodic_cancel: "cancellation of a schedule",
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
export function findingsOn(books: Books): Map<string, Finding[]> {
  const findings = new Map<string, Finding[]>()
  for (const each of books.charges) {
    findings.set(each.charge.opening.gateway_order_id, findingsOnCharge(books, each))
  }
  const isExplained = [...findings.values()].some((found) => found.length > 0)
  return findings.set(books.id, findingsOnOrder(books, isExplained))
}

function findingsOnCharge(books: Books, own: ChargeBooks): Finding[] {
  const { charge, order, now } = own
  const { opening } = charge
  const order_id = order?.id ?? null
  const standing = standingOf(charge)
  const hasLapsed = isAtWorstAHold(charge) && daysLeftToCapture(charge, now) === 0
  if (standing === "refused") return []
  if (standing === "unknown" || standing === "in_flight") {
    const unknown = rowsOf(charge).filter(({ outcome }) => outcome === "unknown" && !hasLapsed)
    return unknown.map((row) => unknownFinding(row, order_id))
  }
  const unwanted = unwantedMoney(own)
  const notes = [
    ...differences(books, own),
    ...(unwanted ? (hasLapsed ? [] : [unwanted]) : holdNotes(books, own)),
  ]
  return notes.map(([kind, about, amount_cents, message]) => ({
    ...{ kind, amount_cents, order_id },
    message: message.trim(),
    about_id: about.id,
    transaction_id: "operation" in about ? about.id : opening.id,
    cart_id: opening.cart_id,
  }))
}

/** Where a payment's records are not what the gateway has done. */
function differences(books: Books, own: ChargeBooks): Note[] {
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
  if (!payment || !order || notes.length || !isQuiet(books)) return notes
  const [inMedusa, atGateway] = [netOf(payment, payment.refunds), takenBy(charge)]
  if (inMedusa === atGateway) return []
  const text = `Medusa's captures less its refunds come to ${money(inMedusa)}, but First Data has taken ${money(atGateway)}.`
  return [["books_differ", charge.opening, cents(Math.abs(inMedusa - atGateway)), text]]
}

/** Money that is held or taken for no order, or for a canceled one. */
function unwantedMoney(own: ChargeBooks): Note | undefined {
  const { charge, payment, order } = own
  const { opening } = charge
  if (!isLive(charge)) return undefined
  const isHeld = standingOf(charge) === "held"
  const amount = isHeld ? opening.amount_cents : takenBy(charge)
  const refusal = charge.followUps.findLast(({ outcome }) => outcome !== "approved")?.message ?? ""
  const state = `${money(amount)} is still ${isHeld ? "held on the card" : "charged"}. ${refusal}`
  if (order?.status === "canceled" || (opening.released_at && payment && order)) {
    return [
      "reversal_failed",
      opening,
      amount,
      `The order or its payment was canceled, but ${state}`,
    ]
  }
  if (!opening.released_at && !isOrphan(own)) return undefined
  const text = `First Data approved a payment that no order uses, and ${state}`
  return ["approval_without_order", opening, amount, text]
}

/** What stands between a hold and its capture. */
function holdNotes(books: Books, { charge, order, now }: ChargeBooks): Note[] {
  const { opening, followUps } = charge
  const [amount, last] = [opening.amount_cents, followUps.at(-1)]
  if (order && last && foundNoHold(last) && toCents(outstandingOn(order)) > 0) {
    const text = `First Data no longer has the authorization of ${money(amount)}, so the order is unpaid. Make sure that nobody captured it in the Virtual Terminal, then take another payment.`
    return [["hold_lost", last, amount, text]]
  }
  if (standingOf(charge) !== "held") return []
  const hold = holdsOn(books).find((each) => each.charge === charge)
  if (hold && toCents(hold.share) === 0) {
    const text = `${money(amount)} is held on the card, but the order needs none of it. Void the hold, unless the order is about to change again.`
    return [["hold_not_needed", opening, amount, text]]
  }

  const notes: Note[] = []
  if (opening.verdict === "flag") {
    const text = `Your fraud rules flagged this payment of ${money(amount)}. It will not be captured automatically: review the order, then capture or cancel it.`
    notes.push(["flagged", opening, amount, text])
  }
  // A person who clicked has seen an outage, but needs a way out of a hold that is turned down.
  if (last?.operation === "postauth" && (!last.created_by || wasTurnedDown(last))) {
    const text = `The capture of ${money(last.amount_cents)} failed. ${last.message}`
    notes.push(["capture_failed", last, last.amount_cents, text])
  }
  const daysLeft = daysLeftToCapture(charge, now)
  if (daysLeft <= WARNING_DAYS) {
    const text = daysLeft
      ? `The authorization of ${money(amount)} can be captured for ${daysLeft} more day(s).`
      : `The authorization of ${money(amount)} is over ${CAPTURE_DAYS} days old, and First Data may refuse to capture it.`
    notes.push(["authorization_expiring", opening, amount, text])
  }
  return notes
}

/** What no ledger row can show. `isExplained` says that a charge's entry may already tell why. */
function findingsOnOrder(books: Books, isExplained: boolean): Finding[] {
  const { order, cartId, now } = books
  if (!order || !isOld(order.created_at, now)) return []
  const found = (kind: AttentionKind, amount_cents: Cents, message: string): Finding => ({
    ...{ kind, amount_cents, message, transaction_id: null },
    ...{ about_id: order.id, order_id: order.id, cart_id: cartId },
  })
  const outstanding = toCents(outstandingOn(order))
  const findings: Finding[] = []
  if (outstanding > 0 && hasLostItsPayment(books, order)) {
    const text = `This order has no payment, and ${money(outstanding)} is outstanding. Do not ship it: take a payment, or cancel it.`
    findings.push(found("order_without_payment", outstanding, text))
  } else if (books.lacksSchedules && order.status !== "canceled") {
    const text =
      "This order has a plan, but no schedule was started for it. Its later payments will not be charged. Cancel it, or agree on them with the customer."
    findings.push(found("schedule_missing", outstanding, text))
  }
  const miscounted = miscountedOn(order)
  if (miscounted && books.charges.length && !isExplained && isQuiet(books)) {
    const text = `The order counts ${money(toCents(order.summary.transaction_total))} as paid, which is ${money(miscounted)} from what its captures and refunds come to.`
    // Dismissing one difference must not hide the next.
    findings.push({ ...found("books_differ", miscounted, text), about_id: `${miscounted}` })
  }
  return findings
}

/** Medusa makes the order before it asks for the money, so a crash can leave one unpaid. */
function hasLostItsPayment({ cartId, charges }: Books, order: Order): boolean {
  const sessions = order.payment_collections.flatMap((each) => each.payment_sessions)
  const isOurs = cartId && sessions.some(({ provider_id }) => isOurProvider(provider_id))
  const hasOwnEntry = charges.some(({ charge }) => charge.followUps.some(foundNoHold))
  return Boolean(isOurs) && !hasOwnEntry && !livePayments(...order.payment_collections).length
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

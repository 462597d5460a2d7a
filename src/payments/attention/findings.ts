import { cents, type Cents } from "../../gateway"
import type { Finding } from "../../modules/first-data/attention-list"
import type { AttentionKind } from "../../modules/first-data/models/attention"
import type { Operation, Transaction } from "../../modules/first-data/models/transaction"
import { money, toCents } from "../amounts"
import type { PaymentRecord } from "../medusa/payment"
import { CAPTURE_DAYS, DAY_MS, daysLeftToCapture, isAtWorstAHold, isLive } from "../rules/charge"
import { rowsOf, standingOf, takenBy } from "../rules/charge"
import { netOf } from "../rules/follow-up"
import { afterGrace, isOld, isOrphan, neverSent, notRecorded, type Books } from "./books"

export const WARNING_DAYS = 5

const NAMES: Record<Operation, string> = {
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
  const what = `The ${NAMES[row.operation]} of ${money(row.amount_cents)}`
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

/** Everything about one charge that a person should look at. */
export function findingsOn(books: Books): Finding[] {
  const { charge, payment, order, now } = books
  const { opening } = charge
  const standing = standingOf(charge)
  const findings: Finding[] = []
  const add = (
    kind: AttentionKind,
    about: Transaction | PaymentRecord,
    amount: Cents,
    message: string,
  ): void => {
    findings.push({
      kind,
      about_id: about.id,
      message,
      amount_cents: amount,
      transaction_id: "operation" in about ? about.id : opening.id,
      order_id: order?.id ?? null,
      cart_id: opening.cart_id,
    })
  }
  const daysLeft = daysLeftToCapture(charge, now)
  const hasLapsed = isAtWorstAHold(charge) && daysLeft === 0

  if (standing === "refused") return findings
  if (standing === "unknown" || standing === "in_flight") {
    const unknown = rowsOf(charge).filter(({ outcome }) => outcome === "unknown" && !hasLapsed)
    return unknown.map((row) => unknownFinding(row, order?.id ?? null))
  }

  for (const record of neverSent(books)) {
    const [name, amount] = [record.status ? "refund" : "capture", toCents(record.amount)]
    const message = `Medusa shows a ${name} of ${money(amount)} that First Data never made. Remove it, then ${name} again if you still want to.`
    add("never_sent", record, amount, message)
  }
  for (const row of notRecorded(books)) {
    const message = `First Data made a ${NAMES[row.operation]} of ${money(row.amount_cents)} that Medusa does not show in full.`
    add("not_recorded", row, row.amount_cents, message)
  }
  const isQuiet = [
    ...rowsOf(charge),
    ...(payment?.captures ?? []),
    ...(payment?.refunds ?? []),
  ].every((each) => isOld(each.created_at, now))
  if (payment && order && isQuiet && !findings.length) {
    const [inMedusa, atGateway] = [netOf(payment, payment.refunds), takenBy(charge)]
    if (inMedusa !== atGateway) {
      const message = `Medusa's captures less its refunds come to ${money(inMedusa)}, but First Data has taken ${money(atGateway)}.`
      add("books_differ", opening, cents(Math.abs(inMedusa - atGateway)), message)
    }
  }

  if (!isLive(charge)) return findings
  const amount = standing === "held" ? opening.amount_cents : takenBy(charge)
  const state = `${money(amount)} is still ${standing === "held" ? "held on the card" : "charged"}`
  const refusal = charge.followUps.findLast(({ outcome }) => outcome !== "approved")?.message ?? ""

  if (order?.status === "canceled" || (opening.released_at && payment && order)) {
    const message = `The order or its payment was canceled, but ${state}. ${refusal}`
    if (!hasLapsed) add("reversal_failed", opening, amount, message.trim())
  } else if (opening.released_at || isOrphan(books)) {
    const message = `First Data approved a payment that no order uses, and ${state}. ${refusal}`
    if (!hasLapsed) add("approval_without_order", opening, amount, message.trim())
  } else if (standing === "held") {
    if (opening.verdict === "flag") {
      const message = `Your fraud rules flagged this payment of ${money(amount)}. It will not be captured automatically: review the order, then capture or cancel it.`
      add("flagged", opening, amount, message)
    }
    const last = charge.followUps.at(-1)
    // A person who clicked has seen the error.
    if (last?.operation === "postauth" && !last.created_by) {
      const message = `The automatic capture of ${money(last.amount_cents)} failed. ${last.message}`
      add("capture_failed", last, last.amount_cents, message)
    }
    if (daysLeft <= WARNING_DAYS) {
      const message = daysLeft
        ? `The authorization of ${money(amount)} can be captured for ${daysLeft} more day(s).`
        : `The authorization of ${money(amount)} is over ${CAPTURE_DAYS} days old, and First Data may refuse to capture it.`
      add("authorization_expiring", opening, amount, message)
    }
  }
  return findings
}

/** When to look at a charge again, if nothing else happens to it. */
export function nextReview({ charge, now }: Books): Date | null {
  const soon = afterGrace(rowsOf(charge), now)
  if (soon) return soon
  const warnAt = charge.opening.created_at.getTime() + (CAPTURE_DAYS - WARNING_DAYS) * DAY_MS
  return standingOf(charge) === "held" && warnAt > now.getTime() ? new Date(warnAt) : null
}

import { MathBN } from "@medusajs/framework/utils"
import { money, toCents } from "../../framework"
import { cents, type Cents } from "../../gateway"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { goodwillIn, netOf } from "./balance"
import { isRefund, notRecorded, withoutRecord, type ChargeBooks } from "./books"
import { approved, isLive, standingOf, takenBy, type Charge } from "./charge"

import type { Order, Payment, PaymentRecord } from "./order"
import { changeIsOpen, IN_PROGRESS, refuse, UNRESOLVED, type Refusal } from "./refusals"

/** What to do about a capture or refund that Medusa asks for. */
export type Decision =
  | { do: "send"; amount: Cents }
  | { do: "nothing" }
  /** The gateway has done this already, for a record that Medusa lost. */
  | { do: "relabel"; row: Transaction }
  | Refusal

/** A charge whose payment Medusa is asking about. */
export type PaymentBooks = ChargeBooks & { payment: Payment }

const GIVEN_UP = refuse(
  "released",
  "This authorization was canceled or has lapsed, and can no longer be captured.",
)

/** `share` is how much of its hold the order is owed. */
export function decideCapture(
  { charge, payment }: PaymentBooks,
  capture: PaymentRecord,
  share: Cents,
): Decision {
  const amount = toCents(capture.amount)
  switch (standingOf(charge)) {
    case "in_flight":
      return IN_PROGRESS
    case "unknown":
      return UNRESOLVED
    case "refused":
    case "voided":
    case "returned":
    case "lapsing":
      return GIVEN_UP
    case "taken": {
      const [row = charge.opening] = approved(charge, "postauth")
      if (row.record_id === capture.id) return { do: "nothing" }
      if (row.amount_cents === amount && withoutRecord(charge, payment).includes(row)) {
        return { do: "relabel", row }
      }
      return refuse(
        "already_captured",
        `This payment has already been captured, for ${money(row.amount_cents)}. First Data allows one capture per authorization and releases the rest.`,
      )
    }
    case "held": {
      if (charge.opening.released_at) return GIVEN_UP
      if (amount < 1) return refuse("amount_too_small", "A capture must be at least one cent.")
      if (amount > charge.opening.amount_cents) {
        const held = money(charge.opening.amount_cents)
        return refuse("amount_too_large", `Only ${held} was authorized.`)
      }
      // Medusa takes a balance of one cent for none.
      const isTooMuch = amount > share + 1
      const isOutdatedWhole = amount === toCents(payment.amount) && amount < share
      if (!isTooMuch && !isOutdatedWhole) return { do: "send", amount }
      return refuse(
        "amount_changed",
        `The order has changed, and is now owed ${money(share)} of this authorization. Nothing was captured. Reload it and check the amount.`,
      )
    }
  }
}

export function decideRefund(books: PaymentBooks, refund: PaymentRecord): Decision {
  const { charge, payment } = books
  const isPaidOut = ({ id }: PaymentRecord): boolean =>
    charge.followUps.some((row) => row.record_id === id && row.outcome === "approved")
  if (isPaidOut(refund)) return { do: "nothing" }

  const standing = standingOf(charge)
  if (standing === "in_flight") return IN_PROGRESS
  if (standing === "unknown") return UNRESOLVED

  // Rounding what remains, and not each refund, keeps fractions of a cent from adding up.
  const earlier = payment.refunds.filter(
    (other) => other.id !== refund.id && (other.status === "succeeded" || isPaidOut(other)),
  )
  const amount = cents(netOf(payment, earlier) - netOf(payment, [...earlier, refund]))
  const [lost] = withoutRecord(charge, payment).filter(isRefund)
  if (lost && Math.abs(lost.amount_cents - amount) <= 1) return { do: "relabel", row: lost }

  // When completion fails after a Sale, Medusa cancels it and then refunds it as well.
  const left = takenBy(charge)
  if (charge.opening.released_at && left === 0) return { do: "nothing" }
  // Medusa allows a cent more than was captured, even when that is nothing.
  if (standing === "held") {
    return refuse("not_captured", "Nothing has been captured, so there is nothing to refund.")
  }
  const unrecorded = lost ?? notRecorded(books).find(isRefund)
  if (unrecorded) {
    return refuse(
      "not_recorded",
      `First Data has already refunded ${money(unrecorded.amount_cents)} that the order does not show yet, so nothing more was refunded. That is recorded within minutes once the order has no open change: see First Data → Needs attention.`,
    )
  }
  if (amount > left + 1) {
    return refuse("amount_too_large", `First Data has only ${money(left)} left to refund.`)
  }
  const credit = cents(Math.min(amount, left))
  const decision: Decision = credit > 0 ? { do: "send", amount: credit } : { do: "nothing" }
  return refusalByOrder(books.order, refund) ?? decision
}

/** After the gateway's call, Medusa lowers the order's total, which these orders do not allow. */
function refusalByOrder(order: Order | undefined, refund: PaymentRecord): Refusal | undefined {
  if (!order || MathBN.lte(goodwillIn(refund, order), 0)) return undefined
  if (order.open_change) return changeIsOpen(order)
  if (order.status !== "canceled") return undefined
  return refuse(
    "order_canceled",
    "Medusa cannot book a refund on a canceled order. No money has moved. Give it back under First Data → Needs attention, or in the Virtual Terminal.",
  )
}

/** What to do about a payment that Medusa cancels. */
export function decideCancel(charge: Charge): { do: "void" } | { do: "nothing" } | Refusal {
  const standing = standingOf(charge)
  if (standing === "in_flight") return IN_PROGRESS
  if (standing === "unknown") return UNRESOLVED
  if (standing === "held") return { do: "void" }
  if (!isLive(charge)) return { do: "nothing" }
  return refuse(
    "already_captured",
    `${money(takenBy(charge))} of this payment has been captured and stays captured. To give it back, refund it.`,
  )
}

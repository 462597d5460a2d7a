import { MathBN } from "@medusajs/framework/utils"
import { errors } from "../../errors"
import { toCents } from "../../framework"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { cents, money, type Cents } from "../../money"
import { goodwillIn, netOf } from "./balance"
import { approved, isLive, netCapturedBy, statusOf, type Charge } from "./charge"
import type { Order, Payment, PaymentRecord } from "./order"
import { requireNoOpenChange } from "./refusals"
import { isRefund, notRecorded, withoutRecord, type ChargeSnapshot } from "./snapshot"

/** What to do about a capture or refund that Medusa asks for. A refusal is thrown. */
export type Decision =
  | { do: "send"; amount: Cents }
  | { do: "nothing" }
  /** The gateway has done this already, for a record that Medusa lost. */
  | { do: "relabel"; row: Transaction }
/** A charge whose payment Medusa is asking about. */
export type PaymentSnapshot = ChargeSnapshot & { payment: Payment }

/** `share` is how much of its hold the order is owed. */
export function decideCapture(
  { charge, payment }: PaymentSnapshot,
  capture: PaymentRecord,
  share: Cents,
): Decision {
  const amount = toCents(capture.amount)
  switch (statusOf(charge)) {
    case "in_flight":
      throw errors.inProgress()
    case "unknown":
      throw errors.unresolved()
    case "refused":
    case "voided":
    case "returned":
    case "expiring":
      throw errors.abandoned()
    case "captured": {
      const [row = charge.initial] = approved(charge, "postauth")
      if (row.record_id === capture.id) return { do: "nothing" }
      if (row.amount_cents === amount && withoutRecord(charge, payment).includes(row)) {
        return { do: "relabel", row }
      }
      throw errors.alreadyCaptured(row.amount_cents)
    }
    case "authorized": {
      if (charge.initial.released_at) throw errors.abandoned()
      if (amount < 1) throw errors.captureTooSmall()
      if (amount > charge.initial.amount_cents) {
        const authorized = money(charge.initial.amount_cents)
        throw errors.captureTooLarge(authorized)
      }
      // Medusa takes a balance of one cent for none.
      const isTooMuch = amount > share + 1
      const isOutdatedWhole = amount === toCents(payment.amount) && amount < share
      if (!isTooMuch && !isOutdatedWhole) return { do: "send", amount }
      throw errors.shareChanged(share)
    }
  }
}

export function decideRefund(snapshot: PaymentSnapshot, refund: PaymentRecord): Decision {
  const { charge, payment } = snapshot
  const isPaidOut = ({ id }: PaymentRecord): boolean =>
    charge.followUps.some((row) => row.record_id === id && row.outcome === "approved")
  if (isPaidOut(refund)) return { do: "nothing" }

  const status = statusOf(charge)
  if (status === "in_flight") throw errors.inProgress()
  if (status === "unknown") throw errors.unresolved()

  // Rounding what remains, and not each refund, keeps fractions of a cent from adding up.
  const earlier = payment.refunds.filter(
    (other) => other.id !== refund.id && (other.status === "succeeded" || isPaidOut(other)),
  )
  const amount = cents(netOf(payment, earlier) - netOf(payment, [...earlier, refund]))
  const [lost] = withoutRecord(charge, payment).filter(isRefund)
  if (lost && Math.abs(lost.amount_cents - amount) <= 1) return { do: "relabel", row: lost }

  // When completion fails after a Sale, Medusa cancels it and then refunds it as well.
  const left = netCapturedBy(charge)
  if (charge.initial.released_at && left === 0) return { do: "nothing" }
  // Medusa allows a cent more than was captured, even when that is nothing.
  if (status === "authorized") {
    throw errors.notCaptured()
  }
  const unrecorded = lost ?? notRecorded(snapshot).find(isRefund)
  if (unrecorded) {
    throw errors.refundNotRecorded(unrecorded.amount_cents)
  }
  if (amount > left + 1) {
    throw errors.refundTooLarge(left)
  }
  requireBookable(snapshot.order, refund)
  const credit = cents(Math.min(amount, left))
  return credit > 0 ? { do: "send", amount: credit } : { do: "nothing" }
}

/** After the gateway's call, Medusa lowers the order's total, which these orders do not allow. */
function requireBookable(order: Order | undefined, refund: PaymentRecord): void {
  if (!order || MathBN.lte(goodwillIn(refund, order), 0)) return
  requireNoOpenChange(order)
  if (order.status === "canceled") throw errors.orderCanceled()
}

/** What to do about a payment that Medusa cancels. */
export function decideCancel(charge: Charge): { do: "void" | "nothing" } {
  const status = statusOf(charge)
  if (status === "in_flight") throw errors.inProgress()
  if (status === "unknown") throw errors.unresolved()
  if (status === "authorized") return { do: "void" }
  if (!isLive(charge)) return { do: "nothing" }
  throw errors.staysCaptured(netCapturedBy(charge))
}

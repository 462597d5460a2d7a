import { cents, dollars } from "../../../../../gateway"
import type { Transaction } from "../../../../../modules/first-data/models/transaction"
import { toCents } from "../../../../../framework"
import {
  capturedBy,
  chargesOf,
  daysLeftToCapture,
  livePayments,
  standingOf,
  takenBy,
} from "../../../../../payments/rules"
import type { Charge, Order, Standing } from "../../../../../payments/rules"
import { viewTransaction, type TransactionView } from "../../transactions/view"

/** One attempt to pay, which is one order at the gateway. Amounts are dollars, as "12.99". */
export interface ChargeView {
  standing: Standing
  /** Medusa's payment, unless this attempt has none or it was canceled. */
  payment_id: string | null
  opening: TransactionView
  /** Oldest first. */
  follow_ups: TransactionView[]
  captured: string
  refunded: string
  /** What can be captured or refunded now, or null. */
  capturable: string | null
  refundable: string | null
  /** Null unless the amount is held. */
  days_left: number | null
}

export interface OrderView {
  /** Oldest first, with the attempts that failed before the order was placed. */
  charges: ChargeView[]
}

export function viewOrder(order: Order, rows: Transaction[], now: Date): OrderView {
  return { charges: chargesOf(rows).map((charge) => viewCharge(charge, order, now)) }
}

function viewCharge(charge: Charge, order: Order, now: Date): ChargeView {
  const { opening, followUps, isCurrent } = charge
  const standing = standingOf(charge)
  const payment = livePayments(...order.payment_collections).find(
    ({ payment_session_id }) => isCurrent && payment_session_id === opening.payment_session_id,
  )
  const captured = capturedBy(charge)
  const left = takenBy(charge)
  const isHeld = standing === "held" && !opening.released_at

  return {
    standing,
    payment_id: payment?.id ?? null,
    opening: viewTransaction(opening),
    follow_ups: followUps.map(viewTransaction),
    captured: dollars(captured),
    refunded: dollars(cents(captured - left)),
    capturable:
      isHeld && payment && !payment.captures.length ? dollars(toCents(payment.amount)) : null,
    refundable: standing === "taken" && payment && left > 0 ? dollars(left) : null,
    days_left: isHeld ? daysLeftToCapture(charge, now) : null,
  }
}

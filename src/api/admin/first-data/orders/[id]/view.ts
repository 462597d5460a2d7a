import { toCents } from "../../../../../framework"
import type { Transaction } from "../../../../../modules/first-data/models/transaction"
import { cents, dollars } from "../../../../../money"
import {
  capturedBy,
  chargesOf,
  daysLeftToCapture,
  livePayments,
  netCapturedBy,
  statusOf,
} from "../../../../../payments/rules"
import type { Charge, ChargeStatus, Order } from "../../../../../payments/rules"
import { viewTransaction, type TransactionView } from "../../transactions/view"

/** One attempt to pay, which is one order at the gateway. Amounts are dollars, as "12.99". */
export interface ChargeView {
  status: ChargeStatus
  /** The status in the words of earlier releases. */
  standing: string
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
  /** Null unless the amount is authorized. */
  days_left: number | null
}

export interface OrderView {
  /** Oldest first, with the attempts that failed before the order was placed. */
  charges: ChargeView[]
}

const STANDINGS: Partial<Record<ChargeStatus, string>> = {
  authorized: "held",
  captured: "taken",
  expiring: "lapsing",
}

export function viewOrder(order: Order, rows: Transaction[], now: Date): OrderView {
  return { charges: chargesOf(rows).map((charge) => viewCharge(charge, order, now)) }
}

function viewCharge(charge: Charge, order: Order, now: Date): ChargeView {
  const { initial, followUps, isCurrent } = charge
  const status = statusOf(charge)
  const payment = livePayments(...order.payment_collections).find(
    ({ payment_session_id }) => isCurrent && payment_session_id === initial.payment_session_id,
  )
  const captured = capturedBy(charge)
  const left = netCapturedBy(charge)
  const isAuthorized = status === "authorized" && !initial.released_at

  return {
    status,
    standing: STANDINGS[status] ?? status,
    payment_id: payment?.id ?? null,
    opening: viewTransaction(initial),
    follow_ups: followUps.map(viewTransaction),
    captured: dollars(captured),
    refunded: dollars(cents(captured - left)),
    capturable:
      isAuthorized && payment && !payment.captures.length ? dollars(toCents(payment.amount)) : null,
    refundable: status === "captured" && payment && left > 0 ? dollars(left) : null,
    days_left: isAuthorized ? daysLeftToCapture(charge, now) : null,
  }
}

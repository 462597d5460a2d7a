import { toCents } from "../../../../../framework"
import type { HostedFieldsConfig } from "../../../../../modules/first-data/settings/clover-accounts"
import { cents, dollars, sumCents, type Cents } from "../../../../../money"
import {
  capturedBy,
  daysLeftToCapture,
  holdsOn,
  isAtRisk,
  isUndecided,
  netCapturedBy,
  overpaidOn,
  rowsOf,
  statusOf,
} from "../../../../../payments/rules"
import type {
  Charge,
  ChargeSnapshot,
  ChargeStatus,
  OrderSnapshot,
} from "../../../../../payments/rules"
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
  /** The most that can be captured or refunded now, or null. No capture exceeds what is due. */
  capturable: string | null
  refundable: string | null
  /** Null unless the amount is authorized. */
  days_left: number | null
  /** It can still be captured, but the bank may have released it. */
  at_risk: boolean
}

export interface OrderView {
  /** Oldest first, with the attempts that failed before the order was placed. */
  charges: ChargeView[]
  /** Of these charges: what is on hold now, was captured and refunded, or may yet have moved. */
  totals: Record<"authorized" | "captured" | "refunded" | "unknown", string>
  /** What the order owes its customer. */
  overpaid: string
  /** Set when Clover takes the store's cards. */
  clover: HostedFieldsConfig | null
  has_global_gateway: boolean
}

const STANDINGS: Partial<Record<ChargeStatus, string>> = {
  authorized: "held",
  captured: "taken",
  expiring: "lapsing",
}

export function viewOrder(
  snapshot: OrderSnapshot,
): Omit<OrderView, "clover" | "has_global_gateway"> {
  const total = (amountOf: (charge: Charge) => Cents): string =>
    dollars(sumCents(snapshot.charges.map(({ charge }) => amountOf(charge))))
  // A check that came back never paid for anything, and nobody refunded it.
  const unlessReturned = (charge: Charge, amount: Cents): Cents =>
    statusOf(charge) === "returned" ? cents(0) : amount
  return {
    charges: snapshot.charges.map((own) => viewCharge(snapshot, own)),
    totals: {
      authorized: total((each) => (isAuthorized(each) ? each.initial.amount_cents : cents(0))),
      captured: total((each) => unlessReturned(each, capturedBy(each))),
      refunded: total((each) => unlessReturned(each, refundedOf(each))),
      unknown: total(undecidedOf),
    },
    overpaid: dollars(snapshot.order ? overpaidOn(snapshot.order) : cents(0)),
  }
}

function isAuthorized(charge: Charge): boolean {
  return statusOf(charge) === "authorized" && !charge.initial.released_at
}

/** A void that was sent after an unknown call is about the same money, so only the first counts. */
function undecidedOf(charge: Charge): Cents {
  const isOpen = ["unknown", "in_flight"].includes(statusOf(charge))
  return (isOpen && rowsOf(charge).find(isUndecided)?.amount_cents) || cents(0)
}

function refundedOf(charge: Charge): Cents {
  return cents(capturedBy(charge) - netCapturedBy(charge))
}

function viewCharge(snapshot: OrderSnapshot, own: ChargeSnapshot): ChargeView {
  const { charge, now } = own
  const status = statusOf(charge)
  const payment = own.order && !own.payment?.canceled_at ? own.payment : undefined
  const left = netCapturedBy(charge)
  const hold = holdsOn(snapshot).find((each) => each.charge === charge)
  const capturable =
    hold && !hold.payment.captures.length
      ? Math.min(toCents(hold.share), toCents(hold.payment.amount))
      : 0

  return {
    status,
    standing: STANDINGS[status] ?? status,
    payment_id: payment?.id ?? null,
    opening: viewTransaction(charge.initial),
    follow_ups: charge.followUps.map(viewTransaction),
    captured: dollars(capturedBy(charge)),
    refunded: dollars(refundedOf(charge)),
    capturable: capturable > 0 ? dollars(cents(capturable)) : null,
    refundable: status === "captured" && payment && left > 0 ? dollars(left) : null,
    days_left: isAuthorized(charge) ? daysLeftToCapture(charge, now) : null,
    at_risk: isAuthorized(charge) && isAtRisk(charge, now),
  }
}

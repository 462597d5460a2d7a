import type { MedusaContainer } from "@medusajs/framework/types"
import { DAY_MS } from "../../dates"
import { errors, messageOf } from "../../errors"
import { toCents } from "../../framework"
import type { Transaction } from "../../modules/first-data/models/transaction"
import type { Page, Paging } from "../../modules/first-data/page"
import type { Cents } from "../../money"
import { readCharge } from "../calls"
import { capturePayment, servicesOf, withContext, type Services } from "../medusa"
import { HOLD_IS_GONE, HOLD_WILL_EXPIRE, holdsOn, isAtWorstAHold, type Hold } from "../rules"
import { takeSteps, withOrder } from "./sync-order"

export interface HoldCapture {
  /** Of the authorization's ledger row. */
  id: string
  actorId: string
  /** What the merchant saw. No other amount is captured. */
  expected?: Cents
  knowsOfFlag?: boolean
}

/** Captures as much of a hold as its order owes, and returns that amount. */
export async function captureHold(
  container: MedusaContainer,
  request: HoldCapture,
): Promise<Cents> {
  const orderId = (await servicesOf(container).first_data.ledger.find(request.id))?.order_id
  if (!orderId) throw errors.notFound("hold")
  return withOrder(container, orderId, () => captureShare(container, orderId, request))
}

/** The same, for a caller that holds the order's lock. */
export async function captureShare(
  container: MedusaContainer,
  orderId: string,
  request: HoldCapture,
): Promise<Cents> {
  const services = servicesOf(container)
  // This gives the payment its share of the hold.
  const snapshot = await takeSteps(container, orderId, false)
  const hold = holdsOn(snapshot).find(({ charge }) => charge.initial.id === request.id)
  const { payment, charge } = requireCapturable(hold, request)
  try {
    await withContext(services, { snapshot }, () =>
      capturePayment(container, payment, request.actorId),
    )
    return toCents(payment.amount)
  } catch (error) {
    const after = await readCharge(services, charge.initial.gateway_order_id)
    // Every other error means that nothing moved.
    throw after && isAtWorstAHold(after) ? error : errors.mayHaveCaptured(messageOf(error))
  }
}

function requireCapturable(hold: Hold | undefined, { expected, knowsOfFlag }: HoldCapture): Hold {
  if (!hold) throw errors.holdNotOpen()
  if (hold.charge.initial.verdict === "flag" && !knowsOfFlag) {
    throw errors.flagged()
  }
  const due = toCents(hold.share)
  if (due === 0) throw errors.holdNotNeeded()
  if (due !== (expected ?? due)) {
    throw errors.dueChanged(due)
  }
  return hold
}

/** No bank holds money for longer, and the limit keeps the list as quick in a ledger of years. */
const LISTED_MS = 60 * DAY_MS

export function listOpenHolds(
  { first_data }: Services,
  paging: Paging,
): Promise<Page<Transaction>> {
  const since = new Date(Date.now() - LISTED_MS)
  return first_data.search.openHolds(since, [...HOLD_IS_GONE, HOLD_WILL_EXPIRE], paging)
}

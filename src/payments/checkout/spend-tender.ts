import { notPaid } from "../../framework"
import { cents, REASONS } from "../../gateway"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { auditAround, refusesAccount } from "../audit"
import {
  connectAgain,
  earnsFallback,
  sendOpening,
  tryToReverse,
  type NewCharge,
  type Opening,
  type Sent,
} from "../calls"
import type { Services } from "../medusa"
import { mayBeLive, standingOf, UNCONFIRMED } from "../rules"
import { refusalOf } from "./explain-decline"

const TRY_AGAIN =
  "We could not confirm your payment, and you will not be charged for it. Please try again."

/** Returns an approval that an order may use, or throws the payer's message. */
export async function spendTender(services: Services, charge: NewCharge): Promise<Transaction> {
  const first = await sendOpening(services, charge, operationFor(charge))
  if (earnsFallback(first.row.reason, charge)) {
    return spendTender(services, { ...charge, sequence: charge.sequence + 1, isFallback: true })
  }
  const isFlaggedSale = first.row.operation === "sale" && first.row.verdict === "flag"
  const sent = isFlaggedSale ? await holdInstead(services, charge, first.row) : first
  const { row } = sent

  if (refusesAccount(row)) await auditAround(services, row)
  if (row.outcome === "declined" || row.outcome === "failed")
    throw await refusalOf(services, sent, charge)
  if (row.outcome !== "approved" || row.released_at) throw await giveUp(services, charge, row)
  if (row.verdict === "flag") await auditAround(services, row)
  return row
}

function operationFor({ tender, purchase, settings }: NewCharge): Opening {
  if (tender.method === "check") return "sale"
  if (tender.phoneApproval) return "forced_ticket"
  const ships = purchase.items.some((item) => item.requires_shipping)
  const isHeld = { manual: true, automatic: false, if_nothing_ships: ships }[settings.capture]
  return isHeld ? "preauth" : "sale"
}

/**
 * A Sale takes the money before its checks are known, and a flagged payment must wait for the
 * merchant. So it is voided and held instead, while the card is still in hand.
 */
async function holdInstead(
  services: Services,
  charge: NewCharge,
  sale: Transaction,
): Promise<Sent> {
  // The Void and the Preauth then wait for their handshakes together.
  connectAgain(services, charge.request, sale, 2)
  const undone = await tryToReverse(services, sale, charge.finishBy)
  if (!undone || standingOf(undone) !== "voided") {
    await auditAround(services, sale)
    throw notPaid(UNCONFIRMED, "unknown_outcome")
  }
  const again = { ...charge, sequence: undone.next }
  const hold = await sendOpening(services, again, "preauth")
  if (hold.row.reason !== "duplicate") return hold
  // The lockout remembers the voided Sale's amount. The capture releases the extra cent.
  const oneCentMore = { ...again, sequence: again.sequence + 1, amount: cents(charge.amount + 1) }
  return sendOpening(services, oneCentMore, "preauth")
}

/** Reverses an unknown outcome, or an approval that the fraud rules reject. Returns what to say. */
async function giveUp(services: Services, charge: NewCharge, row: Transaction): Promise<Error> {
  const undone = await tryToReverse(services, row, charge.finishBy)
  await auditAround(services, row)
  const isHarmless = row.operation === "preauth" || (undone && !mayBeLive(undone))
  if (!isHarmless) return notPaid(UNCONFIRMED, "unknown_outcome")
  // A rejection reads like any decline: it must not tell a thief which detail was wrong.
  if (row.verdict === "reject") return notPaid(REASONS.declined.shopper, "declined")
  return notPaid(TRY_AGAIN, "unknown_outcome")
}

import { AMOUNT_DIFFERS } from "../../backends"
import { errors } from "../../errors"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { cents } from "../../money"
import { connectAgain, sendInitial, tryToReverse } from "../calls"
import type { InitialOperation, NewCharge, Sent } from "../calls"
import type { Services } from "../medusa"
import { mayBeLive, statusOf } from "../rules"
import { auditCharge, refusesAccount } from "../sync"
import { explainDecline } from "./explain-decline"

/** Returns an approval that an order may use, or throws the payer's message. */
export async function spendTender(services: Services, charge: NewCharge): Promise<Transaction> {
  const first = await sendInitial(services, charge, operationFor(charge))
  if (first.wantsFallback) {
    return spendTender(services, { ...charge, sequence: charge.sequence + 1, isFallback: true })
  }
  const isFlaggedSale = first.row.verdict === "flag" && first.row.released_at
  const sent = isFlaggedSale ? await authorizeInstead(services, charge, first.row) : first
  const { row } = sent

  if (row.reason === "wrong_store")
    await services.first_data.notices.report(row.reason, `A payment failed. ${row.message}`)
  if (refusesAccount(row)) await auditCharge(services, row)
  if (row.outcome === "declined" || row.outcome === "failed")
    throw await explainDecline(services, sent, charge)
  if (row.outcome !== "approved" || row.released_at)
    throw await reverseAndExplain(services, charge, row)
  if (row.verdict === "flag") await auditCharge(services, row)
  return row
}

function operationFor({ amount, tender, purchase, settings }: NewCharge): InitialOperation {
  if (amount === 0) return "verification"
  if (tender.method === "check") return "sale"
  if (tender.phoneApproval) return "forced_ticket"
  const ships = purchase.items.some((item) => item.requires_shipping)
  const isAuthorized = { manual: true, automatic: false, if_nothing_ships: ships }[settings.capture]
  return isAuthorized ? "preauth" : "sale"
}

/**
 * A Sale takes the money before its checks are known, and a flagged payment must wait for the
 * merchant. So it is voided and only authorized instead, while the card is still in hand.
 */
async function authorizeInstead(
  services: Services,
  charge: NewCharge,
  sale: Transaction,
): Promise<Sent> {
  // The Void and the Preauth then wait for their handshakes together.
  connectAgain(services, charge.request, sale, 2)
  const undone = await tryToReverse(services, sale, charge.finishBy)
  if (!undone || statusOf(undone) !== "voided") {
    await auditCharge(services, sale)
    throw errors.unconfirmed()
  }
  const again = { ...charge, sequence: undone.next }
  const hold = await sendInitial(services, again, "preauth")
  if (hold.row.reason !== "duplicate") return hold
  // The lockout remembers the voided Sale's amount. The capture releases the extra cent.
  const oneCentMore = { ...again, sequence: again.sequence + 1, amount: cents(charge.amount + 1) }
  return sendInitial(services, oneCentMore, "preauth")
}

/** Reverses an unknown outcome, or an approval that the fraud rules reject. Returns what to say. */
async function reverseAndExplain(
  services: Services,
  charge: NewCharge,
  row: Transaction,
): Promise<Error> {
  const undone = await tryToReverse(services, row, charge.finishBy)
  await auditCharge(services, row)
  const takesNoMoney = row.operation === "preauth" || row.operation === "verification"
  const isHarmless = takesNoMoney || (undone && !mayBeLive(undone))
  if (!isHarmless) return errors.unconfirmed()
  if (row.reason === AMOUNT_DIFFERS) return errors.amountDiffers()
  if (row.reason === "brand_not_accepted") return errors.brandNotAccepted()
  return row.verdict === "reject" ? errors.declined() : errors.unconfirmedButHarmless()
}

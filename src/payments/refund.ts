import { thenReview } from "./attention/review"
import { toCents } from "./amounts"
import { noCharge, readChargeOfSession, takeStep } from "./charges"
import { sendCredit, voidOrCredit } from "./give-back"
import { readPayment } from "./medusa/payment"
import { takenBy } from "./rules/charge"
import { refundStep } from "./rules/follow-up"
import { decideAfresh } from "./send"
import type { Services } from "./services"

/**
 * Credit, for the refund that Medusa has just committed. `key` is the refund's id or the admin's
 * own key, which is unique only within a payment: so the session must have that very refund.
 */
export function refund(services: Services, sessionId: string, key: string): Promise<void> {
  return decideAfresh(async () => {
    // The ledger first: then every record that its rows name is already in Medusa.
    const charge = await readChargeOfSession(services, sessionId)
    const payment = await readPayment(services, { payment_session_id: sessionId })
    const record = payment?.refunds.find((each) => (each.idempotency_key ?? each.id) === key)
    if (!payment || !record) throw noCharge()
    if (toCents(payment.amount) === 0) return
    if (!charge) throw noCharge()

    const options = { record }
    await thenReview(services, charge.opening.gateway_order_id, () =>
      takeStep(services, refundStep(charge, payment, record), record.id, (amount) =>
        // The gateway may not credit checks at all, so a whole one is voided while it can be.
        charge.opening.method === "check" && amount === takenBy(charge)
          ? voidOrCredit(services, charge, options)
          : sendCredit(services, charge, amount, options),
      ),
    )
  })
}

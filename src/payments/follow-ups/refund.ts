import { toCents } from "../../framework"
import { sendCredit, voidOrCredit } from "../calls"
import { readPayment, type Services } from "../medusa"
import { decideRefund, takenBy } from "../rules"
import { carryOut, noCharge, withBooks } from "./with-books"

/**
 * Credit, for the refund that Medusa has just committed. `key` is the refund's id or the admin's
 * own key, which is unique only within a payment: so the session must have that very refund.
 */
export function refund(services: Services, sessionId: string, key: string): Promise<void> {
  return withBooks(services, sessionId, async (own) => {
    const payment = own?.payment ?? (await readPayment(services, { payment_session_id: sessionId }))
    if (payment && toCents(payment.amount) === 0) return
    const record = payment?.refunds.find((each) => (each.idempotency_key ?? each.id) === key)
    if (!own || !record) throw noCharge()
    const { charge } = own
    await carryOut(services, decideRefund(own, record), record, (amount) =>
      // The gateway may not credit checks at all, so a whole one is voided while it can be.
      charge.opening.method === "check" && amount === takenBy(charge)
        ? voidOrCredit(services, charge, { record })
        : sendCredit(services, charge, amount, { record }),
    )
  })
}

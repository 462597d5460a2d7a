import { errors } from "../../errors"
import { toCents } from "../../framework"
import { sendRefund, voidOrRefund } from "../calls"
import { readPayment, type Services } from "../medusa"
import { decideRefund, netCapturedBy } from "../rules"
import { carryOut, withPayment } from "./with-payment"

/**
 * Credit, for the refund that Medusa has just committed. `key` is the refund's id or the admin's
 * own key, which is unique only within a payment: so the session must have that very refund.
 */
export function refund(services: Services, sessionId: string, key: string): Promise<void> {
  return withPayment(services, sessionId, async (own) => {
    const payment = own?.payment ?? (await readPayment(services, { payment_session_id: sessionId }))
    if (payment && toCents(payment.amount) === 0) return
    const record = payment?.refunds.find((each) => (each.idempotency_key ?? each.id) === key)
    if (!own || !record) throw errors.noAuthorization()
    const { charge } = own
    await carryOut(services, decideRefund(own, record), record, (amount) =>
      // The gateway may not credit checks at all, so a whole one is voided while it can be.
      charge.initial.method === "check" && amount === netCapturedBy(charge)
        ? voidOrRefund(services, charge, { record })
        : sendRefund(services, charge, amount, { record }),
    )
  })
}

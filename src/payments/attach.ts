import type { BigNumberInput } from "@medusajs/framework/types"
import { MathBN } from "@medusajs/framework/utils"
import { dollars } from "../gateway"
import { toCents } from "./amounts"
import { announceIfCutOff } from "./medusa/announce"
import { bookOnOrder, readPayment, type Payment } from "./medusa/payment"
import { withoutGateway } from "./payment-request"
import { PROVIDER_IDS } from "./provider-ids"
import type { Charge } from "./rules/charge"
import { Outdated } from "./send"
import type { Services } from "./services"

export interface Target {
  orderId: string
  collectionId: string
  /** The most that the new payment may be for. */
  amount: BigNumberInput
}

/** Has Medusa authorize a session of an order, and counts a Sale toward the order's total. */
export async function authorizeOnOrder(
  services: Services,
  sessionId: string,
  orderId: string,
): Promise<Payment> {
  await services.payment.authorizePaymentSession(sessionId, {})
  const payment = await readPayment(services, { payment_session_id: sessionId })
  if (!payment) throw new Error(`Medusa made no payment for session ${sessionId}.`)
  await bookOnOrder(services, orderId, "capture", payment.captures)
  await announceIfCutOff(services, orderId)
  return payment
}

/** Makes a payment in Medusa out of an approval that the gateway has already given. */
export async function attach(
  services: Services,
  { opening }: Charge,
  target: Target,
): Promise<void> {
  const coversTarget = toCents(target.amount) <= opening.amount_cents
  const session = await services.payment.createPaymentSession(target.collectionId, {
    provider_id: PROVIDER_IDS[opening.method],
    currency_code: "usd",
    amount: MathBN.convert(coversTarget ? target.amount : dollars(opening.amount_cents)),
    data: {},
  })
  const bound = await services.first_data.ledger.rebind(opening, {
    order_id: target.orderId,
    payment_collection_id: target.collectionId,
    payment_session_id: session.id,
  })
  if (!bound) {
    await services.payment.deletePaymentSession(session.id)
    throw new Outdated()
  }
  await withoutGateway(() => authorizeOnOrder(services, session.id, target.orderId))
}

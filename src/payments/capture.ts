import { dollars } from "../gateway"
import { thenReview } from "./attention/review"
import { followUpRow, noCharge, readChargeOfSession, takeStep } from "./charges"
import { readPayment } from "./medusa/payment"
import { readOne } from "./medusa/read"
import { captureStep } from "./rules/follow-up"
import { level2Of } from "./rules/order-details"
import { decideAfresh, send } from "./send"
import type { Services } from "./services"

/** Postauth, for the amount of the capture that Medusa has just committed. */
export async function capture(services: Services, captureId: string): Promise<void> {
  const found = await readOne<{ payment: { payment_session_id: string } }>(
    services,
    "capture",
    ["payment.payment_session_id"],
    { id: captureId },
  )
  if (!found) throw noCharge()
  const { payment_session_id } = found.payment

  await decideAfresh(async () => {
    // The ledger first: then every record that its rows name is already in Medusa.
    const charge = await readChargeOfSession(services, payment_session_id)
    const payment = await readPayment(services, { payment_session_id })
    const record = payment?.captures.find(({ id }) => id === captureId)
    if (!charge || !payment || !record) throw noCharge()
    const { opening } = charge

    await thenReview(services, opening.gateway_order_id, () =>
      takeStep(services, captureStep(charge, payment, record), captureId, async (amount) => {
        const order = { orderId: opening.gateway_order_id, amount: dollars(amount) }
        const { row } = await send(services, {
          row: followUpRow(charge, "postauth", amount, record),
          request: (client, options) =>
            client.postauth({ ...order, ...level2Of(opening, amount) }, options),
        })
        return row
      }),
    )
  })
}

import { dollars, type Cents } from "../../gateway"
import type { Transaction } from "../../modules/first-data/models/transaction"
import type { Services } from "../medusa"
import { level2Of, type Charge, type PaymentRecord } from "../rules"
import { followUpRow } from "./follow-up-row"
import { send } from "./send"

export async function sendPostauth(
  services: Services,
  charge: Charge,
  amount: Cents,
  capture: PaymentRecord,
): Promise<Transaction> {
  const { opening } = charge
  const order = { orderId: opening.gateway_order_id, amount: dollars(amount) }
  const { row } = await send(services, {
    row: followUpRow(charge, "postauth", amount, capture),
    request: (client, options) =>
      client.postauth({ ...order, ...level2Of(opening, amount) }, options),
  })
  return row
}

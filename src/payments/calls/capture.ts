import type { Transaction } from "../../modules/first-data/models/transaction"
import type { Cents } from "../../money"
import type { Services } from "../medusa"
import type { Charge, PaymentRecord } from "../rules"
import { followUpRow } from "./follow-up-row"
import { send } from "./send"

export async function sendCapture(
  services: Services,
  charge: Charge,
  amount: Cents,
  capture: PaymentRecord,
): Promise<Transaction> {
  const { row } = await send(services, {
    row: followUpRow(charge, "postauth", amount, capture),
    request: (backend, call) => backend.capture(call, charge.initial),
  })
  return row
}

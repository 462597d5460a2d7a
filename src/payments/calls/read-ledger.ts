import type { Services } from "../medusa"
import { chargeOfSession, chargesOf, type Charge } from "../rules"

export async function readCharge(
  { first_data }: Services,
  gateway_order_id: string,
): Promise<Charge | undefined> {
  const charges = chargesOf(await first_data.ledger.readAround(gateway_order_id))
  return charges.find(({ initial }) => initial.gateway_order_id === gateway_order_id)
}

export async function readChargeOfSession(
  { first_data }: Services,
  payment_session_id: string,
): Promise<Charge | undefined> {
  const rows = await first_data.ledger.readForSession(payment_session_id)
  return chargeOfSession(chargesOf(rows), payment_session_id)
}

import type { Schedule } from "../../modules/first-data/models/schedule"
import type { Services } from "../medusa"
import { billsOf, chargeOfSession, chargesOf, type Bill, type Charge } from "../rules"

export async function readCharge(
  { first_data }: Services,
  gateway_order_id: string,
): Promise<Charge | undefined> {
  const charges = chargesOf(await first_data.ledger.readAround(gateway_order_id))
  return charges.find(({ opening }) => opening.gateway_order_id === gateway_order_id)
}

export async function readChargeOfSession(
  { first_data }: Services,
  payment_session_id: string,
): Promise<Charge | undefined> {
  const rows = await first_data.ledger.readForSession(payment_session_id)
  return chargeOfSession(chargesOf(rows), payment_session_id)
}

export async function readBill(
  { first_data }: Services,
  scheduleId: string,
): Promise<Bill | undefined> {
  const bills = billsOf(await first_data.ledger.readAround(scheduleId))
  return bills.find(({ submit }) => submit.schedule_id === scheduleId)
}

export async function readSchedule(
  services: Services,
  id: string,
): Promise<{ schedule: Schedule; bill: Bill } | undefined> {
  const [schedule, bill] = await Promise.all([
    services.first_data.schedules.find(id),
    readBill(services, id),
  ])
  return schedule && bill && { schedule, bill }
}

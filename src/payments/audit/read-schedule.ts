import { notFound } from "../../framework"
import { readBill } from "../calls"
import { readBuyer, type Services } from "../medusa"
import { dayOf, type Bill, type ScheduleBooks } from "../rules"

export async function readBooksOfBill(services: Services, bill: Bill): Promise<ScheduleBooks> {
  const { schedules, installments, scheduleEvents, attention, settings } = services.first_data
  const { gateway_order_id: id, order_id, scope } = bill.submit
  const [schedule, ofOrder, rows, emitted, dismissed, current] = await Promise.all([
    schedules.find(id),
    order_id ? readBuyer(services, "order", order_id) : undefined,
    installments.ofSchedule(id),
    scheduleEvents.keysOf(id),
    attention.dismissedOf(id),
    settings.read(),
  ])
  if (!schedule) throw notFound("schedule")
  const ofCart = ofOrder && schedule.pricing ? undefined : await readBuyer(services, "cart", scope)
  return {
    ...{ schedule, bill, emitted, dismissed },
    buyer: ofOrder ?? ofCart,
    checkoutAddresses: ofCart,
    installments: rows,
    reminderDays: current.payment_reminder_days,
    today: dayOf(new Date()),
  }
}

export async function readScheduleBooks(services: Services, id: string): Promise<ScheduleBooks> {
  const bill = await readBill(services, id)
  if (!bill) throw notFound("schedule")
  return readBooksOfBill(services, bill)
}

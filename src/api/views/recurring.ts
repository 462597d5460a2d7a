import { dollars } from "../../gateway"
import type { Plan } from "../../modules/first-data/models/plan"
import type { Day, Interval } from "../../modules/first-data/models/schedule"
import { readScheduleBooks } from "../../payments/audit"
import { readCountries, readOwnOrders, type Services } from "../../payments/medusa"
import { dayOf, summaryOf, type ScheduleSummary } from "../../payments/rules"

export interface PlanView extends Pick<Plan, "variant_id" | "payments" | "retries"> {
  every: Interval
}

export function viewPlan({
  variant_id,
  every_count,
  every_unit,
  payments,
  retries,
}: Plan): PlanView {
  return { variant_id, every: { count: every_count, unit: every_unit }, payments, retries }
}

export interface CustomerScheduleView extends ScheduleSummary {
  /** Where the store delivers. */
  countries: string[]
  /** Newest first, down to the order that started it. */
  orders: { id: string; display_id: number; date: Day; amount: string }[]
}

export async function readCustomerView(
  services: Services,
  id: string,
): Promise<CustomerScheduleView> {
  const own = await readScheduleBooks(services, id)
  const { schedule, installments, buyer } = own
  const paid = installments.filter(({ ordered_at }) => ordered_at).reverse()
  const ids = [...paid, schedule].flatMap(({ order_id }) => order_id ?? [])
  const [placed, opening, countries] = await Promise.all([
    readOwnOrders(services, ids, buyer?.customer_id ?? null),
    services.first_data.ledger.find(schedule.opening_id),
    readCountries(services, buyer?.region_id ?? null),
  ])
  const first = opening && {
    ...opening,
    order_id: schedule.order_id,
    due_date: dayOf(opening.created_at),
  }
  const orders = [...paid, ...(first ? [first] : [])].flatMap(
    ({ order_id, due_date, amount_cents }) =>
      placed
        .filter((order) => order.id === order_id)
        .map(({ id, display_id }) => ({
          id,
          display_id,
          date: due_date,
          amount: dollars(amount_cents),
        })),
  )
  return { ...summaryOf(own), countries, orders }
}

import { dayOf, type Day, type Interval } from "../../dates"
import type { Plan } from "../../modules/first-data/models/plan"
import { dollars } from "../../money"
import type { Services } from "../../payments/medusa"
import {
  readCountries,
  readOwnOrders,
  readSubscriptionSnapshot,
  summaryOf,
} from "../../payments/subscriptions"
import type { SubscriptionSummary } from "../../payments/subscriptions"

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

export interface CustomerSubscriptionView extends SubscriptionSummary {
  /** Where the store delivers. */
  countries: string[]
  /** Newest first, down to the order that started it. */
  orders: { id: string; display_id: number; date: Day; amount: string }[]
}

export async function readCustomerView(
  services: Services,
  id: string,
): Promise<CustomerSubscriptionView> {
  const own = await readSubscriptionSnapshot(services, id)
  const { subscription, installments, buyer } = own
  const paid = installments.filter(({ ordered_at }) => ordered_at).reverse()
  const ids = [...paid, subscription].flatMap(({ order_id }) => order_id ?? [])
  const [placed, initial, countries] = await Promise.all([
    readOwnOrders(services, ids, buyer?.customer_id ?? null),
    services.first_data.ledger.find(subscription.opening_id),
    readCountries(services, buyer?.region_id ?? null),
  ])
  const first = initial && {
    ...initial,
    order_id: subscription.order_id,
    due_date: dayOf(initial.created_at),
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

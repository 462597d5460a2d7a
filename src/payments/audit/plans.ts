import type { Schedule } from "../../modules/first-data/models/schedule"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { readVariantIds, type Services } from "../medusa"
import { billsOf, dayOf, isRunning, planKey, stateOf } from "../rules"

export async function runningSchedules(
  { first_data }: Services,
  cartId: string,
  only?: "active",
): Promise<Schedule[]> {
  const today = dayOf(new Date())
  const ids = billsOf(await first_data.ledger.read(cartId))
    .filter((bill) => (only ? stateOf(bill, today) === only : isRunning(bill, today)))
    .map(({ submit }) => submit.gateway_order_id)
  return ids.length ? first_data.schedules.byIds(ids) : []
}

/** The schedules that began with this approval, and are meant to go on. */
export async function startedSchedules(
  services: Services,
  opening: Transaction,
): Promise<Schedule[]> {
  const active = await runningSchedules(services, opening.scope, "active")
  return active.filter(({ opening_id, request }) => opening_id === opening.id && !request)
}

/** The keys of the plans that a cart's items had at a time. */
async function planKeysOf(services: Services, id: string, at: Date): Promise<string[]> {
  const variantIds = await readVariantIds(services, id)
  const plans = await services.first_data.plans.ofVariants(variantIds)
  return plans.filter(({ created_at }) => created_at < at).map(planKey)
}

/** Whether an approval that a crash left behind may become its cart's payment. */
export async function hasItsSchedules(services: Services, opening: Transaction): Promise<boolean> {
  if (!opening.cart_id || opening.created_by) return true
  const wanted = await planKeysOf(services, opening.cart_id, opening.created_at)
  const started = wanted.length ? await startedSchedules(services, opening) : []
  return wanted.every((key) => started.some(({ plan_key }) => plan_key === key))
}

/** Whether a cart with a plan became an order by some way that starts no schedule. */
export async function startedNoSchedule(
  services: Services,
  cartId: string,
  placedAt: Date,
): Promise<boolean> {
  if (!(await planKeysOf(services, cartId, placedAt)).length) return false
  const schedules = await services.first_data.schedules.ofCart(cartId)
  return !schedules.some(({ order_id, state }) => order_id && state !== "not_started")
}

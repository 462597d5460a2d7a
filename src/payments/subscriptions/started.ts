import { dayOf } from "../../dates"
import type { Subscription } from "../../modules/first-data/models/subscription"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { readPlansOfCart, type Services } from "../medusa"
import { historiesOf, isRunning, subscriptionStateOf } from "./rules/history"
import { planKey } from "./rules/terms"

export async function runningSubscriptions(
  { first_data }: Services,
  cartId: string,
  only?: "active",
): Promise<Subscription[]> {
  const today = dayOf(new Date())
  const ids = historiesOf(await first_data.ledger.read(cartId))
    .filter((history) =>
      only ? subscriptionStateOf(history, today) === only : isRunning(history, today),
    )
    .map(({ submit }) => submit.gateway_order_id)
  return ids.length ? first_data.subscriptions.byIds(ids) : []
}

/** The subscriptions that began with this approval, and are meant to go on. */
export async function startedSubscriptions(
  services: Services,
  initial: Transaction,
): Promise<Subscription[]> {
  const active = await runningSubscriptions(services, initial.scope, "active")
  return active.filter(({ opening_id, request }) => opening_id === initial.id && !request)
}

/** The keys of the plans that a cart's items had at a time. */
async function planKeysOf(services: Services, id: string, at: Date): Promise<string[]> {
  const plans = await readPlansOfCart(services, id)
  return plans.filter(({ created_at }) => created_at < at).map(planKey)
}

/** Whether an approval that a crash left behind may become its cart's payment. */
export async function hasItsSubscriptions(
  services: Services,
  initial: Transaction,
): Promise<boolean> {
  if (!initial.cart_id || initial.created_by) return true
  const wanted = await planKeysOf(services, initial.cart_id, initial.created_at)
  const started = wanted.length ? await startedSubscriptions(services, initial) : []
  return wanted.every((key) => started.some(({ plan_key }) => plan_key === key))
}

/** Whether a cart with a plan became an order by some way that starts no subscription. */
export async function startedNoSubscription(
  services: Services,
  cartId: string,
  placedAt: Date,
): Promise<boolean> {
  if (!(await planKeysOf(services, cartId, placedAt)).length) return false
  const subscriptions = await services.first_data.subscriptions.ofCart(cartId)
  return !subscriptions.some(({ order_id, state }) => order_id && state !== "not_started")
}

import type { SyncPlan } from "../../rules"
import { findingsOnAddedPlans, findingsOnSubscription, findingsOnUnstarted } from "./findings"
import { isRunning } from "./history"
import type { OrderWithPlans } from "./snapshot"
import { stepsForSubscription, type SubscriptionStep } from "./steps"

/** All that an order's plans and subscriptions need, from their present state alone. */
export function planSubscriptions(snapshot: OrderWithPlans): SyncPlan<SubscriptionStep> {
  const { id, subscriptions } = snapshot
  const findings = new Map([
    [id, [...findingsOnUnstarted(snapshot), ...findingsOnAddedPlans(snapshot)]],
  ])
  for (const each of subscriptions)
    findings.set(each.subscription.id, findingsOnSubscription(snapshot, each))
  return {
    steps: subscriptions.flatMap((each) => stepsForSubscription(snapshot, each)),
    findings,
    rows: subscriptions.flatMap(({ history }) => history.rows),
    isOpen: subscriptions.some(({ history, today }) => isRunning(history, today)),
  }
}

import { messageOf } from "../../errors"
import type { Finding } from "../../modules/first-data/attention-list"
import type { AttentionEntry } from "../../modules/first-data/models/attention"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { dollars } from "../../money"
import { isGatewayAllowed, willBeSynced, type Services } from "../medusa"
import { nextSyncOf, planSync, type OrderSnapshot, type Step, type SyncPlan } from "../rules"
import { planSubscriptions, readOrderWithPlans, type SubscriptionStep } from "../subscriptions"
import { accountFindings, accountSubjects } from "./account"
import { readSnapshot, snapshotIdOfSubject } from "./read-snapshot"

/** Emitted once for each new entry of the needs-attention list. */
export const ATTENTION_EVENT = "first-data.attention.opened"

export interface AttentionEvent {
  id: string
  kind: Finding["kind"]
  message: string
  amount: string
  order_id: string | null
  cart_id: string | null
}

/** Emits the event of each new entry. A group has one for all of its entries. */
export async function announceEntries(
  { event_bus }: Services,
  entries: AttentionEntry[],
): Promise<void> {
  for (const entry of entries) {
    if (entry.group_key && entry.group_key !== entry.subject) continue
    const { id, kind, message, order_id, cart_id } = entry
    const amount = dollars(entry.amount_cents)
    const data: AttentionEvent = { id, kind, message, order_id, cart_id, amount }
    await event_bus.emit({ name: ATTENTION_EVENT, data })
  }
}

export type SyncStep = Step | SubscriptionStep

async function planFor(services: Services, snapshot: OrderSnapshot): Promise<SyncPlan<SyncStep>> {
  const payments = planSync(snapshot)
  const variantIds = snapshot.order?.items.map(({ variant_id }) => variant_id) ?? []
  const plans = await services.first_data.plans.ofVariants(variantIds)
  if (!snapshot.hasSubscriptions && !plans.length) return payments

  const more = planSubscriptions(await readOrderWithPlans(services, snapshot, plans))
  for (const [subject, found] of more.findings) {
    payments.findings.set(subject, [...(payments.findings.get(subject) ?? []), ...found])
  }
  return {
    steps: [...payments.steps, ...more.steps],
    findings: payments.findings,
    rows: [...payments.rows, ...more.rows],
    isOpen: payments.isOpen || more.isOpen,
  }
}

/** Lists what differs in an order, and notes when to sync it again. It changes nothing else. */
export async function audit(
  services: Services,
  id: string,
): Promise<{ snapshot: OrderSnapshot; steps: SyncStep[] }> {
  const snapshot = await readSnapshot(services, id)
  const plan = await planFor(services, snapshot)
  const { steps, findings, rows } = plan
  for (const subject of accountSubjects(id, rows))
    findings.set(subject, await accountFindings(services, subject))
  for (const [subject, found] of findings) {
    await announceEntries(services, await services.first_data.attention.sync(subject, found))
  }
  await services.first_data.ledger.scheduleReview(
    rows,
    nextSyncOf(plan, snapshot.now),
    snapshot.now,
  )
  return { snapshot, steps }
}

/** Audits after a call. It never throws: the scheduled check comes back to every new row. */
export async function auditCharge(services: Services, row: Transaction): Promise<void> {
  // A repair is half done at this point, and is audited when it is over.
  if (!isGatewayAllowed(row.scope) || willBeSynced(row.order_id)) return
  try {
    await audit(services, await snapshotIdOfSubject(services, row.gateway_order_id))
  } catch (error) {
    services.logger.error(`First Data could not audit ${row.gateway_order_id}: ${messageOf(error)}`)
  }
}

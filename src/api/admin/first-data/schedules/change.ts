import type { AuthenticatedMedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { servicesOf } from "../../../../payments/medusa"
import { changeSubscription, type SubscriptionChange } from "../../../../payments/subscriptions"
import { syncGroups, withOrder } from "../../../../payments/sync"
import { readAdminView } from "./view"

/** Answers 202 while something is left to do in the Virtual Terminal. */
export async function changeAsAdmin(
  req: AuthenticatedMedusaRequest,
  res: MedusaResponse,
  change: Omit<SubscriptionChange, "payer">,
): Promise<void> {
  const services = servicesOf(req.scope)
  const id = String(req.params.id)
  const payer = { type: "admin", id: req.auth_context.actor_id } as const
  await withOrder(req.scope, id, () => changeSubscription(services, id, { ...change, payer }))
  await syncGroups(services)
  const subscription = await readAdminView(services, id)
  res.status(subscription.request ? 202 : 200).json({ schedule: subscription })
}

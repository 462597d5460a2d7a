import type { AuthenticatedMedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { servicesOf } from "../../../../payments/medusa"
import { changeSchedule, type Change } from "../../../../payments/recurring"
import { withLookAtSchedule } from "../../../../payments/repair"
import { readAdminView } from "./view"

/** Answers 202 while something is left to do in the Virtual Terminal. */
export async function changeAsAdmin(
  req: AuthenticatedMedusaRequest,
  res: MedusaResponse,
  change: Omit<Change, "payer">,
): Promise<void> {
  const services = servicesOf(req.scope)
  const id = String(req.params.id)
  const payer = { type: "admin", id: req.auth_context.actor_id } as const
  await withLookAtSchedule(req.scope, id, () => changeSchedule(services, id, { ...change, payer }))
  const schedule = await readAdminView(services, id)
  res.status(schedule.request ? 202 : 200).json({ schedule })
}

import type { AuthenticatedMedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { servicesOf } from "../../../../payments/medusa"
import { changeSchedule, type Change } from "../../../../payments/recurring"
import { readView } from "../../../views/recurring"
import { viewForAdmin } from "./view"

/** Answers 202 while something is left to do in the Virtual Terminal. */
export async function changeAsAdmin(
  req: AuthenticatedMedusaRequest,
  res: MedusaResponse,
  change: Omit<Change, "payer">,
): Promise<void> {
  const services = servicesOf(req.scope)
  const id = String(req.params.id)
  await changeSchedule(services, id, {
    ...change,
    payer: { type: "admin", id: req.auth_context.actor_id },
  })
  const schedule = await readView(services, id, viewForAdmin)
  res.status(schedule.request ? 202 : 200).json({ schedule })
}

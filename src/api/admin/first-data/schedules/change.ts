import type { AuthenticatedMedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { changeSchedule, type Change } from "../../../../payments/recurring/change"
import { servicesOf } from "../../../../payments/services"
import { readView } from "../../../recurring-views"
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

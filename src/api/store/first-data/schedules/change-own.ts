import type { AuthenticatedMedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { notFound, readOne } from "../../../../framework"
import { servicesOf } from "../../../../payments/medusa"
import { changeSchedule, type Change } from "../../../../payments/recurring"
import { readView, viewSchedule } from "../../../views/recurring"
import { shopperOf } from "../../../tender/hold-tender"

/** Another customer's schedule is answered as one that does not exist. */
export async function changeOwnSchedule(
  req: AuthenticatedMedusaRequest,
  res: MedusaResponse,
  change: Omit<Change, "payer">,
): Promise<void> {
  const services = servicesOf(req.scope)
  const id = String(req.params.id)
  const orderId = (await services.first_data.schedules.find(id))?.order_id
  const filter = { id: orderId, customer_id: req.auth_context.actor_id }
  if (!orderId || !(await readOne(services, "order", ["id"], filter))) throw notFound("schedule")

  await changeSchedule(services, id, { ...change, payer: shopperOf(req) })
  const schedule = await readView(services, id, viewSchedule)
  res.status(schedule.request?.action === "cancel" ? 202 : 200).json({ schedule })
}

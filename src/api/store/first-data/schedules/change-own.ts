import type { AuthenticatedMedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { notFound } from "../../../../framework"
import { readOwnOrders, servicesOf } from "../../../../payments/medusa"
import { changeSchedule, type Change } from "../../../../payments/recurring"
import { withLookAtSchedule } from "../../../../payments/repair"
import { shopperOf } from "../../../tender/hold-tender"
import { readCustomerView } from "../../../views/recurring"

/** The id in the path. Another customer's schedule is answered as one that does not exist. */
export async function ownScheduleId(req: AuthenticatedMedusaRequest): Promise<string> {
  const services = servicesOf(req.scope)
  const id = String(req.params.id)
  const orderId = /^\w+$/.test(id) && (await services.first_data.schedules.find(id))?.order_id
  const orders = orderId ? await readOwnOrders(services, [orderId], req.auth_context.actor_id) : []
  if (!orders.length) throw notFound("schedule")
  return id
}

export async function changeOwnSchedule(
  req: AuthenticatedMedusaRequest,
  res: MedusaResponse,
  change: Omit<Change, "payer">,
): Promise<void> {
  const services = servicesOf(req.scope)
  const id = await ownScheduleId(req)
  await withLookAtSchedule(req.scope, id, () =>
    changeSchedule(services, id, { ...change, payer: shopperOf(req) }),
  )
  const schedule = await readCustomerView(services, id)
  res.status(schedule.request?.action === "cancel" ? 202 : 200).json({ schedule })
}

import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { readAll } from "../../../../framework"
import { servicesOf } from "../../../../payments/medusa"
import { withFieldProblems } from "../../../input/field-problems"
import { pagingFields } from "../../../input/query-fields"
import { readView, viewSchedule } from "../../../views/recurring"

export const GET = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const services = servicesOf(req.scope)
  const paging = z.strictObject(pagingFields).parse(req.query)
  // By the order and not the cart, so that a schedule follows an order that is transferred.
  const orders = await readAll<{ id: string }>(services, "order", ["id"], {
    customer_id: req.auth_context.actor_id,
  })
  const order_id = orders.map(({ id }) => id)
  const { rows, count } = await services.first_data.schedules.list({ ...paging, order_id })
  const schedules = await Promise.all(rows.map(({ id }) => readView(services, id, viewSchedule)))
  res.json({ schedules, count, ...paging })
})

import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { SCHEDULE_STATES } from "../../../../modules/first-data/models/schedule"
import { servicesOf } from "../../../../payments/medusa"
import { withFieldProblems } from "../../../input/field-problems"
import { idsField, oneOrMore, pagingFields } from "../../../input/query-fields"
import { readAdminView } from "./view"

const querySchema = z.strictObject({
  ...pagingFields,
  state: oneOrMore(SCHEDULE_STATES).optional(),
  order_id: idsField.optional(),
})

export const GET = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const services = servicesOf(req.scope)
  const filter = querySchema.parse(req.query)
  const { rows, count } = await services.first_data.schedules.list(filter)
  const schedules = await Promise.all(rows.map(({ id }) => readAdminView(services, id)))
  res.json({ schedules, count, limit: filter.limit, offset: filter.offset })
})

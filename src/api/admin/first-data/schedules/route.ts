import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { SUBSCRIPTION_STATES } from "../../../../modules/first-data/models/subscription"
import { servicesOf } from "../../../../payments/medusa"
import { withFieldProblems } from "../../../input/field-problems"
import { idsField, oneOrMore, pagingFields } from "../../../input/query-fields"
import { readAdminView } from "./view"

const querySchema = z.strictObject({
  ...pagingFields,
  state: oneOrMore(SUBSCRIPTION_STATES).optional(),
  order_id: idsField.optional(),
})

export const GET = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const services = servicesOf(req.scope)
  const filter = querySchema.parse(req.query)
  const { rows, count } = await services.first_data.subscriptions.list(filter)
  const subscriptions = await Promise.all(rows.map(({ id }) => readAdminView(services, id)))
  res.json({ schedules: subscriptions, count, limit: filter.limit, offset: filter.offset })
})

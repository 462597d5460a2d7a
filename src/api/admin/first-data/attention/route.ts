import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { ATTENTION_STATUSES } from "../../../../modules/first-data/models/attention"
import { servicesOf } from "../../../../payments/medusa"
import { withFieldProblems } from "../../../input/field-problems"
import { idField, oneOrMore, pagingFields } from "../../../input/query-fields"
import { viewEntries } from "./view"

const querySchema = z.strictObject({
  ...pagingFields,
  status: oneOrMore(ATTENTION_STATUSES).default(["open"]),
  order_id: idField.optional(),
  group: idField.optional(),
})

export const GET = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const services = servicesOf(req.scope)
  const filter = querySchema.parse(req.query)
  const { rows, count } = await services.first_data.attention.list(filter)
  const { limit, offset } = filter
  res.json({ entries: await viewEntries(req, rows), count, limit, offset })
})

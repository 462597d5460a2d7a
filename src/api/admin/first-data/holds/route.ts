import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { servicesOf } from "../../../../payments/medusa"
import { listOpenHolds } from "../../../../payments/sync"
import { withFieldProblems } from "../../../input/field-problems"
import { pagingFields } from "../../../input/query-fields"
import { viewHolds, type HoldView } from "./view"

export interface HoldsPage {
  holds: HoldView[]
  count: number
  limit: number
  offset: number
}

// Each hold's order is read in full, so a page is smaller than in the other lists.
const querySchema = z.strictObject({
  ...pagingFields,
  limit: pagingFields.limit.refine((limit) => limit <= 100, "Ask for at most 100."),
})

export const GET = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const paging = querySchema.parse(req.query)
  const services = servicesOf(req.scope)
  const { rows, count } = await listOpenHolds(services, paging)
  res.json({ holds: await viewHolds(services, rows), count, ...paging } satisfies HoldsPage)
})

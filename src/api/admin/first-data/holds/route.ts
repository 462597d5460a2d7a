import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { servicesOf } from "../../../../payments/medusa"
import { CAPTURE_DAYS, DAY_MS, HOLD_IS_GONE, HOLD_WILL_LAPSE } from "../../../../payments/rules"
import { withFieldProblems } from "../../../input/field-problems"
import { pagingFields } from "../../../input/query-fields"
import { viewHolds, type HoldView } from "./view"

export interface HoldsPage {
  holds: HoldView[]
  count: number
  limit: number
  offset: number
}

/** No bank holds money for longer, and the limit keeps the list as quick in a ledger of years. */
const LISTED_DAYS = 2 * CAPTURE_DAYS

// Each hold's order is read in full, so a page is smaller than in the other lists.
const querySchema = z.strictObject({
  ...pagingFields,
  limit: pagingFields.limit.refine((limit) => limit <= 100, "Ask for at most 100."),
})

export const GET = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const paging = querySchema.parse(req.query)
  const services = servicesOf(req.scope)
  const since = new Date(Date.now() - LISTED_DAYS * DAY_MS)
  const gone = [...HOLD_IS_GONE, HOLD_WILL_LAPSE]
  const { rows, count } = await services.first_data.search.openHolds(since, gone, paging)
  res.json({ holds: await viewHolds(services, rows), count, ...paging } satisfies HoldsPage)
})

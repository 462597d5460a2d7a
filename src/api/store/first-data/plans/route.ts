import type { MedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { servicesOf } from "../../../../payments/medusa"
import { withFieldProblems } from "../../../input/field-problems"
import { idsField } from "../../../input/query-fields"
import { viewPlan } from "../../../views/subscriptions"

const querySchema = z.object({ variant_id: idsField })

/** For product pages. */
export const GET = withFieldProblems<MedusaRequest>(async (req, res) => {
  const { variant_id } = querySchema.parse(req.query)
  const plans = await servicesOf(req.scope).first_data.plans.ofVariants(variant_id)
  res.json({ plans: plans.map(viewPlan) })
})

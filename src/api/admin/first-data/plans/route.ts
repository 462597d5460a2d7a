import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { readAll } from "../../../../framework"
import { servicesOf } from "../../../../payments/medusa"
import { withFieldProblems } from "../../../input/field-problems"
import { idField } from "../../../input/query-fields"
import { viewPlan } from "../../../views/subscriptions"

const querySchema = z.strictObject({ product_id: idField })

export const GET = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const services = servicesOf(req.scope)
  const variants = await readAll<{ id: string }>(
    services,
    "product_variant",
    ["id"],
    querySchema.parse(req.query),
  )
  const plans = await services.first_data.plans.ofVariants(variants.map(({ id }) => id))
  res.json({ plans: plans.map(viewPlan) })
})

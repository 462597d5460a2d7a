import type { AuthenticatedMedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { z } from "zod"
import { errors } from "../../../../../errors"
import { readOne } from "../../../../../framework"
import { hasOnlyClover } from "../../../../../modules/first-data/settings/store"
import { servicesOf } from "../../../../../payments/medusa"
import { intervalField } from "../../../../input/body-fields"
import { withFieldProblems } from "../../../../input/field-problems"
import { viewPlan } from "../../../../views/subscriptions"

const bodySchema = z.strictObject({
  every: intervalField,
  // The checkout is the first, and the gateway takes up to 99 more.
  payments: z.int().min(2).max(100).nullable(),
  retries: z.int().min(1).max(5).default(3),
})

/** `id` is the variant's. */
export const POST = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const services = servicesOf(req.scope)
  const id = String(req.params.id)
  const { every, ...rest } = bodySchema.parse(req.body)
  if (!(await readOne(services, "product_variant", ["id"], { id })))
    throw errors.notFound("variant")
  if (hasOnlyClover(await services.first_data.settings.read())) throw errors.needsGlobalGateway()
  const values = { ...rest, variant_id: id, every_count: every.count, every_unit: every.unit }
  res.json({ plan: viewPlan(await services.first_data.plans.save(values)) })
})

export async function DELETE(req: AuthenticatedMedusaRequest, res: MedusaResponse): Promise<void> {
  const id = String(req.params.id)
  await servicesOf(req.scope).first_data.plans.remove(id)
  res.json({ id, object: "first_data_plan", deleted: true })
}

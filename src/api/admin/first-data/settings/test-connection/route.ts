import type { AuthenticatedMedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { z } from "zod"
import { ENVIRONMENTS } from "../../../../../modules/first-data/settings/schema"
import { destinationOf } from "../../../../../modules/first-data/settings/store"
import { servicesOf } from "../../../../../payments/services"
import { problemsOf, replyWithProblems } from "../../../../field-problems"

const bodySchema = z.strictObject({ environment: z.enum(ENVIRONMENTS).optional() })

/** Any environment can be tested, so that production is proven before the store switches to it. */
export async function POST(req: AuthenticatedMedusaRequest, res: MedusaResponse): Promise<void> {
  const body = bodySchema.safeParse(req.body)
  if (!body.success) return replyWithProblems(res, problemsOf(body.error))
  const { settings, accounts } = servicesOf(req.scope).first_data
  const current = await settings.read()
  const environment = body.data.environment ?? current.environment
  res.json({ test: await accounts.test(destinationOf({ ...current, environment })) })
}

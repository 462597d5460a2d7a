import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { servicesOf } from "../../../../../payments/medusa"
import { withFieldProblems } from "../../../../input/field-problems"

const paramsSchema = z.object({ code: z.string().regex(/^\w+$/, "There is no such notice.") })

export const DELETE = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const { notices } = servicesOf(req.scope).first_data
  await notices.dismiss(paramsSchema.parse(req.params).code)
  res.json({ notices: await notices.list() })
})

import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { errors } from "../../../../../errors"
import { fixStep, STEP_IDS, viewChecklist } from "../../../../../setup"
import { withFieldProblems } from "../../../../input/field-problems"

const paramsSchema = z.object({ step: z.enum(STEP_IDS) })

export const POST = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const gap = await fixStep(req.scope, paramsSchema.parse(req.params).step)
  if (gap) throw errors.stepNotFixable(gap)
  res.json(await viewChecklist(req.scope))
})

import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { refused } from "../../../../../framework"
import { withFieldProblems } from "../../../../input/field-problems"
import { fixStep } from "../set-up"
import { STEP_IDS } from "../step"
import { viewChecklist } from "../view"

const paramsSchema = z.object({ step: z.enum(STEP_IDS) })

export const POST = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const gap = await fixStep(req.scope, paramsSchema.parse(req.params).step)
  if (gap) throw refused("This step cannot be done for you. See Settings → First Data.", gap)
  res.json(await viewChecklist(req.scope))
})

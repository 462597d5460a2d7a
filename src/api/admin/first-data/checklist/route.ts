import type { AuthenticatedMedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { z } from "zod"
import { setUp, STEP_IDS, viewChecklist } from "../../../../setup"
import { withFieldProblems } from "../../../input/field-problems"

const bodySchema = z.strictObject({ steps: z.array(z.enum(STEP_IDS)).optional() })

export async function GET(req: AuthenticatedMedusaRequest, res: MedusaResponse): Promise<void> {
  res.json(await viewChecklist(req.scope))
}

export const POST = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  await setUp(req.scope, bodySchema.parse(req.body ?? {}).steps ?? STEP_IDS)
  res.json(await viewChecklist(req.scope))
})

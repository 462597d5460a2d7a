import type { AuthenticatedMedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { z } from "zod"
import { refused } from "../../../../../payments/errors"
import { withLock } from "../../../../../payments/lock"
import { servicesOf } from "../../../../../payments/services"
import { problemsOf, replyWithProblems } from "../../../../field-problems"
import { STEP_IDS } from "../step"
import { readStore, STEPS, viewChecklist } from "../view"

const paramsSchema = z.object({ step: z.enum(STEP_IDS) })

/** Fixes a step. It is read again under a lock, so that a second click finds it done. */
export async function POST(req: AuthenticatedMedusaRequest, res: MedusaResponse): Promise<void> {
  const params = paramsSchema.safeParse(req.params)
  if (!params.success) return replyWithProblems(res, problemsOf(params.error))
  const { step } = params.data
  await withLock(servicesOf(req.scope), `first-data:checklist:${step}`, async () => {
    const { gap, fix } = await STEPS[step](await readStore(req.scope))
    if (gap && !fix) {
      throw refused("This step cannot be done for you. See Settings → First Data.", gap)
    }
    await fix?.()
  })
  res.json(await viewChecklist(req.scope))
}

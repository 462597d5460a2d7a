import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { refused } from "../../../../../framework"
import { servicesOf, withLock } from "../../../../../payments/medusa"
import { withFieldProblems } from "../../../../input/field-problems"
import { STEP_IDS } from "../step"
import { readStore, STEPS, viewChecklist } from "../view"

const paramsSchema = z.object({ step: z.enum(STEP_IDS) })

/** Fixes a step. It is read again under a lock, so that a second click finds it done. */
export const POST = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const { step } = paramsSchema.parse(req.params)
  await withLock(servicesOf(req.scope), `first-data:checklist:${step}`, async () => {
    const { gap, fix } = await STEPS[step](await readStore(req.scope))
    if (gap && !fix) {
      throw refused("This step cannot be done for you. See Settings → First Data.", gap)
    }
    await fix?.()
  })
  res.json(await viewChecklist(req.scope))
})

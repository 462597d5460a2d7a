import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { dollars } from "../../../../../../money"
import { captureHold } from "../../../../../../payments/sync"
import { amountField } from "../../../../../input/body-fields"
import { withFieldProblems } from "../../../../../input/field-problems"
import { idField } from "../../../../../input/query-fields"

const bodySchema = z.strictObject({
  expected_amount: amountField.optional(),
  flagged: z.boolean().optional(),
})

export const POST = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const { id } = z.object({ id: idField }).parse(req.params)
  const { expected_amount: expected, flagged: knowsOfFlag } = bodySchema.parse(req.body ?? {})
  const actorId = req.auth_context.actor_id
  const amount = await captureHold(req.scope, { id, actorId, expected, knowsOfFlag })
  res.json({ capture: { amount: dollars(amount) } })
})

import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { servicesOf } from "../../../../../payments/medusa"
import { ACTIONS } from "../../../../../payments/sync"
import { answerAttentionWorkflow } from "../../../../../workflows/answer-attention"
import { amountField, noteField } from "../../../../input/body-fields"
import { withFieldProblems } from "../../../../input/field-problems"
import { viewEntries } from "../view"

const bodySchema = z.strictObject({
  action: z.enum(ACTIONS),
  note: noteField,
  expected_amount: amountField.optional(),
  amount: amountField.optional(),
})

export const POST = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const services = servicesOf(req.scope)
  const id = String(req.params.id)
  const input = { ...bodySchema.parse(req.body), id, actor_id: req.auth_context.actor_id }
  await answerAttentionWorkflow(req.scope).run({ input })
  const answered = await services.first_data.attention.find(id)
  const [entry] = await viewEntries(req, answered ? [answered] : [])
  res.json({ entry })
})

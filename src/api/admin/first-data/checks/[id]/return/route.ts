import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { recordReturnedCheckWorkflow } from "../../../../../../workflows/record-returned-check"
import { noteField } from "../../../../../input/body-fields"
import { withFieldProblems } from "../../../../../input/field-problems"

const bodySchema = z.strictObject({ note: noteField })

export const POST = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const id = String(req.params.id)
  const { note } = bodySchema.parse(req.body ?? {})
  const input = { transaction_id: id, note, actor_id: req.auth_context.actor_id }
  await recordReturnedCheckWorkflow(req.scope).run({ input })
  res.json({ id, returned: true })
})

import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { servicesOf } from "../../../../../../payments/medusa"
import { takeBackWorkflow } from "../../../../../../workflows/take-back"
import { noteField } from "../../../../../input/body-fields"
import { withFieldProblems } from "../../../../../input/field-problems"
import { idField } from "../../../../../input/query-fields"
import { listTransactions } from "../../listed"

const paramsSchema = z.object({ id: idField })
const bodySchema = z.strictObject({
  reason: noteField.pipe(z.string("Say why this is taken back.")),
})

export const POST = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const services = servicesOf(req.scope)
  const { id } = paramsSchema.parse(req.params)
  const { reason } = bodySchema.parse(req.body ?? {})
  const input = { id, reason, actor_id: req.auth_context.actor_id }
  const { result } = await takeBackWorkflow(req.scope).run({ input })
  const rows = await services.first_data.ledger.byIds([result.id])
  const [transaction] = await listTransactions(services, rows)
  res.json({ transaction })
})

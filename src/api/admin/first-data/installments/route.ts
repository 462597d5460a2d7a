import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { INSTALLMENT_STATES } from "../../../../modules/first-data/models/installment"
import { servicesOf } from "../../../../payments/medusa"
import { noteField } from "../../../input/body-fields"
import { withFieldProblems } from "../../../input/field-problems"
import { idField, oneOrMore, pagingFields } from "../../../input/query-fields"
import { markInstallmentsWorkflow } from "../../../../workflows/mark-installments"
import { viewInstallments } from "./view"

const querySchema = z.strictObject({
  ...pagingFields,
  state: oneOrMore(INSTALLMENT_STATES).optional(),
  schedule_id: idField.optional(),
})

const bodySchema = z.strictObject({
  ids: z.array(idField).min(1).max(100),
  state: z.enum(["paid", "failed"]),
  note: noteField,
})

export const GET = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const services = servicesOf(req.scope)
  const filter = querySchema.parse(req.query)
  const { rows, count } = await services.first_data.installments.list(filter)
  const { limit, offset } = filter
  res.json({ installments: await viewInstallments(services, rows), count, limit, offset })
})

export const POST = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const services = servicesOf(req.scope)
  const input = { ...bodySchema.parse(req.body), actor_id: req.auth_context.actor_id }
  await markInstallmentsWorkflow(req.scope).run({ input })
  const rows = await services.first_data.installments.byIds(input.ids)
  res.json({ installments: await viewInstallments(services, rows) })
})

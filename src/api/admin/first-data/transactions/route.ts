import type { AuthenticatedMedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { z } from "zod"
import { OPERATIONS, OUTCOMES } from "../../../../modules/first-data/models/transaction"
import { servicesOf } from "../../../../payments/services"
import { problemsOf, replyWithProblems } from "../../../field-problems"
import { idField, oneOrMore, pagingFields } from "../../../query-fields"
import { viewTransaction } from "./view"

const querySchema = z.strictObject({
  ...pagingFields,
  order_id: idField.optional(),
  cart_id: idField.optional(),
  gateway_order_id: idField.optional(),
  outcome: oneOrMore(OUTCOMES).optional(),
  operation: oneOrMore(OPERATIONS).optional(),
})

export async function GET(req: AuthenticatedMedusaRequest, res: MedusaResponse): Promise<void> {
  const query = querySchema.safeParse(req.query)
  if (!query.success) return replyWithProblems(res, problemsOf(query.error))
  const { limit, offset, ...filter } = query.data
  const { rows, count } = await servicesOf(req.scope).first_data.search.page(filter, limit, offset)
  res.json({ transactions: rows.map(viewTransaction), count, limit, offset })
}

import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { servicesOf } from "../../../../payments/medusa"
import { withFieldProblems } from "../../../input/field-problems"
import { pagingFields } from "../../../input/query-fields"
import { filterOf, filterSchema } from "./filter"
import { listTransactions, type ListedTransaction } from "./listed"

export interface TransactionsPage {
  transactions: ListedTransaction[]
  count: number
  /** More than `count` match. A later page counts further. */
  count_capped: boolean
  limit: number
  offset: number
}

const querySchema = filterSchema.extend(pagingFields)

export const GET = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const { limit, offset, ...given } = querySchema.parse(req.query)
  const services = servicesOf(req.scope)
  const filter = await filterOf(services, given)
  const { rows, count, capped } = await services.first_data.search.page(filter, limit, offset)
  const transactions = await listTransactions(services, rows)
  res.json({ transactions, count, count_capped: capped, limit, offset } satisfies TransactionsPage)
})

import { pipeline } from "node:stream/promises"
import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { messageOf } from "../../../../../errors"
import type { TransactionFilter } from "../../../../../modules/first-data/ledger-search"
import { servicesOf, type Services } from "../../../../../payments/medusa"
import { isUndoing, signedAmountOf } from "../../../../../payments/rules"
import { withFieldProblems } from "../../../../input/field-problems"
import { filterOf, filterSchema } from "../filter"
import { listTransactions } from "../listed"
import { CSV_HEADER, csvLines } from "./csv"

async function* csvOf(services: Services, filter: TransactionFilter): AsyncGenerator<string> {
  yield CSV_HEADER
  for await (const rows of services.first_data.search.batches(filter)) {
    const listed = await listTransactions(services, rows)
    const undoing = rows.filter(isUndoing).map((row) => row.gateway_order_id)
    const around = await services.first_data.ledger.ofGatewayOrders(undoing)
    const signed = rows.map((row) => signedAmountOf(row, around))
    yield csvLines(listed.map((row, at) => ({ ...row, signed_cents: signed[at] ?? null })))
  }
}

export const GET = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const services = servicesOf(req.scope)
  const filter = await filterOf(services, filterSchema.parse(req.query))
  res.attachment("first-data-transactions.csv")
  try {
    await pipeline(csvOf(services, filter), res)
  } catch (error) {
    // The connection is broken off, so that half a file cannot pass for a whole one.
    services.logger.warn(`An export of First Data's transactions ended early: ${messageOf(error)}`)
  }
})

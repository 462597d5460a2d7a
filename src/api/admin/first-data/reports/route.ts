import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { MedusaError } from "@medusajs/framework/utils"
import { z } from "zod"
import { messageOf } from "../../../../errors"
import { servicesOf } from "../../../../payments/medusa"
import { readReconciledThrough, reconcile } from "../../../../payments/reconcile"
import type { OnProgress } from "../../../../report"
import { withFieldProblems } from "../../../input/field-problems"
import { pagingFields } from "../../../input/query-fields"
import { reportBody } from "./body"
import { replyInLines } from "./progress"
import { viewApplied, viewReport, type ReportView } from "./view"

const querySchema = z.object(pagingFields)

export const GET = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const services = servicesOf(req.scope)
  const paging = querySchema.parse(req.query)
  const { rows, count } = await services.first_data.reports.list(paging)
  const reconciled_through = await readReconciledThrough(services)
  res.json({ reports: rows.map(viewApplied), count, ...paging, reconciled_through })
})

/** Not a workflow, whose input Medusa may store: the file can hold card numbers. */
export const POST = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const request = { ...reportBody.parse(req.body), actor_id: req.auth_context.actor_id }
  const work = async (progress?: OnProgress): Promise<ReportView> =>
    viewReport(await reconcile(req.scope, { ...request, progress }))
  if (req.query.progress !== "true") return void res.json({ report: await work() })

  await replyInLines(res, work, (error) => {
    if (MedusaError.isMedusaError(error)) return error.message
    servicesOf(req.scope).logger.error(`First Data could not reconcile: ${messageOf(error)}`)
    return "The report could not be finished. It is safe to try again."
  })
})

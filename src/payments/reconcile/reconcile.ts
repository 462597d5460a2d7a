import type { MedusaContainer } from "@medusajs/framework/types"
import { DAY_MS, dayOf } from "../../dates"
import { errors } from "../../errors"
import type { ReportAccount, Spelling } from "../../modules/first-data/models/report"
import { compare, readReport, ReportError, roughPeriodOf, storeKey } from "../../report"
import type { Comparison, OnProgress, ReportFile } from "../../report"
import { servicesOf, type Services } from "../medusa"
import { applyCase } from "./apply-case"
import { finishCutOff } from "./changes"
import { coverageOf, readReconciledThrough } from "./coverage"
import { readAccountCharges } from "./read-charges"
import { readLedgerSubscriptions } from "./read-subscriptions"

/** How far a report may be ahead of the server's clock, as a simulator's can be. */
const MAX_DAYS_AHEAD = 400

export interface ReportRequest {
  content: Uint8Array
  apply: boolean
  name: string | null
  /** To the questions about spelling. They are remembered when the report is applied. */
  answers: Spelling
  /** The ids of the problems' choices that the merchant has made. */
  confirmed: string[]
  /** The merchant has seen to the problems that stay, so their days count as reconciled. */
  reviewed: boolean
  actor_id: string
  progress?: OnProgress
}

export interface Reconciliation {
  account: ReportAccount
  comparison: Comparison
  /** The earlier answers, and those of this request. */
  answers: Spelling
  reconciled_through: string | null
}

interface Prepared extends Omit<Reconciliation, "reconciled_through"> {
  isProven: boolean
  lastDay: string
}

/** Compares a report with the ledger, and with `apply` makes the changes that follow from it. */
export async function reconcile(
  container: MedusaContainer,
  request: ReportRequest,
): Promise<Reconciliation> {
  const services = servicesOf(container)
  const prepared = await prepare(services, await readContent(request), request)
  const { account, comparison, answers } = prepared
  if (request.apply) await apply(container, prepared, request)
  else for (const { found } of comparison.cases) comparison.summary.add(found)
  const reconciled_through = await readReconciledThrough(services, account)
  return { account, comparison, answers, reconciled_through }
}

function readContent({ content, progress }: ReportRequest): Promise<ReportFile> {
  return readReport(content, progress).catch((error) => {
    throw error instanceof ReportError ? errors.unreadableReport(error.message) : error
  })
}

async function prepare(
  services: Services,
  file: ReportFile,
  request: ReportRequest,
): Promise<Prepared> {
  const { reports, extract } = services.first_data
  const { confirmed, progress } = request
  const period = roughPeriodOf(file)
  const { account, isProven, charges } = await readAccountCharges(services, file, period, progress)
  const lastDay = dayOf(new Date(Math.min(period.to, Date.now() + MAX_DAYS_AHEAD * DAY_MS)))
  const ids = await extract.subscriptionIds(account)
  const subscriptions = await readLedgerSubscriptions(services, ids, lastDay)

  const memory = await reports.memory(account)
  Object.assign(memory.answers, request.answers)
  const store = isProven ? storeKey(account.store_number) : ""
  const options = { store, memory, confirmed, progress }
  const comparison = await compare(file, { charges, subscriptions }, options)
  return { account, isProven, comparison, lastDay, answers: memory.answers }
}

async function apply(
  container: MedusaContainer,
  prepared: Prepared,
  request: ReportRequest,
): Promise<void> {
  const services = servicesOf(container)
  const { reports } = services.first_data
  const { account, comparison, lastDay } = prepared
  const { cases, summary, reading, rows } = comparison
  const { actor_id, name, answers, progress } = request

  await finishCutOff(container)
  const id = await reports.start({ ...account, ...summary.range, name, rows, created_by: actor_id })
  await reports.remember(account, { learned: reading.learned, answers })
  for (const [done, each] of cases.entries()) {
    progress?.("applying", done, cases.length)
    summary.add(await applyCase(container, each, { actor_id, lastDay }))
  }
  const coverage = await coverageOf(services, account, comparison, request.reviewed)
  await reports.finish(id, {
    ...coverage,
    ...(!prepared.isProven && { first_day: null, last_day: null }),
    matched: summary.matched,
    changes: summary.changes.length,
    problems: summary.problems.length,
  })
}

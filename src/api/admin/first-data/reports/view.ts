import type { AppliedReport, ReportAccount } from "../../../../modules/first-data/models/report"
import { cents, dollars } from "../../../../money"
import type { Reconciliation } from "../../../../payments/reconcile"
import { describeKey, type SpellingQuestion } from "../../../../report"
import type { ReportChange, ReportFinding, ReportProblem } from "../../../../report"

type FindingView = Omit<ReportFinding, "amount_cents"> & {
  /** Dollars, as "12.99". */
  amount: string | null
}

export interface ReportView extends ReportAccount {
  rows: number
  matched: number
  /** The rows of other sales channels. */
  others: number
  changes: (FindingView & Pick<ReportChange, "kind">)[]
  problems: (FindingView & Pick<ReportProblem, "kind" | "choices">)[]
  questions: SpellingQuestion[]
  answers: (Omit<SpellingQuestion, "line"> & { value: string })[]
  /** A day is not `compared` while some of its rows wait for an answer. */
  days: {
    day: string
    rows: number
    others: number
    file: string
    ledger: string
    compared: boolean
  }[]
  time_zone: string | null
  reconciled_through: string | null
}

function viewFinding(finding: ReportFinding): FindingView {
  const { line, day, gateway_order_id, order_id, message, amount_cents } = finding
  const amount = amount_cents === null ? null : dollars(amount_cents)
  return { line, day, gateway_order_id, order_id, message, amount }
}

const oldestFirst = (a: ReportFinding, b: ReportFinding): number =>
  Date.parse(a.day ?? "1970") - Date.parse(b.day ?? "1970")

export function viewReport(result: Reconciliation): ReportView {
  const { account, comparison, answers, reconciled_through } = result
  const { rows, others, summary, reading } = comparison
  return {
    ...account,
    rows,
    others,
    reconciled_through,
    matched: summary.matched,
    changes: summary.changes
      .toSorted(oldestFirst)
      .map((each) => ({ kind: each.kind, ...viewFinding(each) })),
    problems: summary.problems
      .toSorted(oldestFirst)
      .map((each) => ({ kind: each.kind, ...viewFinding(each), choices: each.choices })),
    questions: [...reading.questions.values()],
    answers: Object.entries(answers).flatMap(([key, value = ""]) => {
      const about = describeKey(key)
      return about ? [{ ...about, value }] : []
    }),
    days: summary.days.map(({ file_cents, ledger_cents, ...day }) => ({
      ...day,
      file: dollars(cents(file_cents)),
      ledger: dollars(cents(ledger_cents)),
      compared: !reading.daysHeldBack.has(day.day),
    })),
    time_zone: reading.clock.zone?.name ?? null,
  }
}

export type AppliedReportView = Omit<
  AppliedReport,
  "first_day" | "last_day" | "open_days" | "updated_at" | "deleted_at"
>

export function viewApplied(report: AppliedReport): AppliedReportView {
  const { first_day, last_day, open_days, updated_at, deleted_at, ...shown } = report
  return shown
}

import type { AppliedReport, ReportAccount } from "../../../../modules/first-data/models/report"
import { cents, dollars } from "../../../../money"
import type { Reconciliation } from "../../../../payments/reconcile"
import { describeKey, type Change, type Problem, type Question } from "../../../../report"

type Finding = Pick<Problem, "line" | "day" | "gateway_order_id" | "order_id" | "message"> & {
  /** Dollars, as "12.99". */
  amount: string | null
}

export interface ReportView extends ReportAccount {
  rows: number
  matched: number
  /** The rows of other sales channels. */
  others: number
  changes: (Finding & Pick<Change, "kind">)[]
  problems: (Finding & Pick<Problem, "kind" | "choices">)[]
  questions: Question[]
  answers: (Omit<Question, "line"> & { value: string })[]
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

const inDollars = (amount: number): string => dollars(cents(amount))

function viewFinding(finding: Change | Problem): Finding {
  const { line, day, gateway_order_id, order_id, message, amount_cents } = finding
  const amount = amount_cents === null ? null : inDollars(amount_cents)
  return { line, day, gateway_order_id, order_id, message, amount }
}

const oldestFirst = (a: Change | Problem, b: Change | Problem): number =>
  Date.parse(a.day ?? "1970") - Date.parse(b.day ?? "1970")

export function viewReport({
  account,
  comparison,
  answers,
  reconciled_through,
}: Reconciliation): ReportView {
  const { rows, others, summary, reading } = comparison
  return {
    ...{ ...account, rows, others, reconciled_through },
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
      file: inDollars(file_cents),
      ledger: inDollars(ledger_cents),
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

import type { SpellingQuestion } from "../spelling/topics"
import type { ReportChange, Findings, ReportProblem } from "./findings"

/** One day of the file. The amounts are charges less refunds and Voids, on our orders alone. */
export interface DayTotal {
  day: string
  rows: number
  others: number
  file_cents: number
  ledger_cents: number
}

/** Adds up the findings of a whole file. */
export class Summary {
  matched = 0
  readonly changes: ReportChange[] = []
  readonly problems: ReportProblem[] = []
  readonly #days = new Map<string, DayTotal>()

  day(day: string): DayTotal {
    const total = this.#days.get(day) ?? { day, rows: 0, others: 0, file_cents: 0, ledger_cents: 0 }
    this.#days.set(day, total)
    return total
  }

  /** Latest first. */
  get days(): DayTotal[] {
    return [...this.#days.values()].sort((a, b) => b.day.localeCompare(a.day))
  }

  /** The days of the first row and the last. */
  get range(): { from_day: string | null; to_day: string | null } {
    const days = this.days.filter(({ rows }) => rows > 0)
    return { from_day: days.at(-1)?.day ?? null, to_day: days[0]?.day ?? null }
  }

  add({ matched, changes, problems, movements }: Findings): void {
    this.matched += matched
    for (const change of changes) this.changes.push(change)
    for (const problem of problems) this.problems.push(problem)
    for (const { day, file, ledger } of movements) {
      this.day(day).file_cents += file
      this.day(day).ledger_cents += ledger
    }
  }

  /** Lists something that is about the file, and about no charge. */
  note(kind: ReportProblem["kind"], line: number, message: string): void {
    const nothing = { day: null, gateway_order_id: null, order_id: null, amount_cents: null }
    this.problems.push({ kind, line, message, ...nothing, choices: [] })
  }
}

/** Without a zone rows are still compared, only less finely. Every other question holds rows back. */
export function whatWaitsFor({ topic, text }: SpellingQuestion): string | undefined {
  const doubts = {
    type: `The ledger does not show what the type "${text}" means.`,
    approval: `The ledger does not show what an approval of the form "${text}" means.`,
    dates: "The dates could have the month or the day first.",
    bill_orders:
      "This row has the card, amount and day of a subscription payment, under another order number.",
    zone: undefined,
  }
  return doubts[topic] && `${doubts[topic]} Orders with such a row wait for your answer.`
}

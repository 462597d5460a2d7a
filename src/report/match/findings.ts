import type { Span } from "../../dates"
import type { PaymentNumber } from "../../modules/first-data/models/report"
import type { LedgerRow } from "../../modules/first-data/reports/ledger-extract"
import { money, type Cents } from "../../money"
import { timeOf } from "../ledger"
import type { ReportEntry, ReportReading } from "../spelling/reading"

/** A change or a problem. */
export interface ReportFinding {
  /** Null for something that the file lacks. */
  line: number | null
  day: string | null
  gateway_order_id: string | null
  order_id: string | null
  amount_cents: Cents | null
  message: string
}

export type ChangeAction =
  | { kind: "answer"; transaction_id: string; outcome: "approved" | "declined" | "failed" }
  | {
      kind: "entry"
      operation: "postauth" | "credit" | "void"
      time: number
      reported_time: string
    }
  | {
      kind: "installment"
      schedule_id: string
      due_date: string
      state: "paid" | "failed"
      excused?: boolean
    }

export type ReportChange = ReportFinding &
  ChangeAction & { gateway_order_id: string; amount_cents: Cents }

export type ProblemKind =
  | "unreadable"
  | "question"
  | "absent"
  | "missing"
  | "other_amount"
  | "other_outcome"
  | "partial_approval"
  | "ambiguous"
  | "unexpected"
  | "waiting"
  | "not_applied"

/** What the merchant can say of a problem. Its id, sent back as confirmed, turns it into a change. */
export interface ProblemChoice {
  id: string
  label: string
}

export type ReportProblem = ReportFinding & { kind: ProblemKind; choices: ProblemChoice[] }

/** What one row or call adds to a day's totals, in cents. */
export interface DayAmounts {
  day: string
  file: number
  ledger: number
}

/** What all the charges of one file are compared under. */
export interface MatchContext {
  reading: ReportReading
  confirmed: ReadonlySet<string>
  /** Whether the file would have to show something that happened in this time. */
  covers(time: Span): boolean
  /** Whether some row could not be read, and so might be any call. */
  hasGaps: boolean
  hasVoidRows: boolean
}

export type Subject = Pick<LedgerRow, "gateway_order_id" | "order_id">

/** What the comparison of one charge or subscription has found. */
export class Findings {
  /** How many rows were tied to something of ours. */
  matched = 0
  readonly changes: ReportChange[] = []
  readonly problems: ReportProblem[] = []
  readonly movements: DayAmounts[] = []
  readonly numbers: PaymentNumber[] = []

  change(subject: Subject, source: FindingSource, message: string, action: ChangeAction): void {
    const { gateway_order_id, order_id } = subject
    this.changes.push({ ...action, ...source, gateway_order_id, order_id, message })
  }

  problem(
    kind: ProblemKind,
    subject: Subject,
    source: FindingSource,
    message: string,
    choices: ProblemChoice[] = [],
  ): void {
    const { gateway_order_id, order_id } = subject
    this.problems.push({ kind, ...source, gateway_order_id, order_id, message, choices })
  }

  /** Adds a row to the file's total that the ledger's lacks. */
  countAlone(entry: ReportEntry, file = netAmountOf(entry)): void {
    this.movements.push({ day: inFile(entry).day, file, ledger: 0 })
  }

  include(other: Findings): void {
    this.matched += other.matched
    this.changes.push(...other.changes)
    this.problems.push(...other.problems)
    this.movements.push(...other.movements)
  }
}

function netAmountOf({ kind, isApproved, row }: ReportEntry): number {
  if (!isApproved) return 0
  return kind === "charge" ? row.cents : kind === "return" ? -row.cents : 0
}

/** The row or call that a finding comes from. */
export interface FindingSource {
  line: number | null
  day: string
  amount_cents: Cents
}

export function inFile({ row, date }: ReportEntry, amount_cents = row.cents): FindingSource {
  return { line: row.line, day: date.slice(0, 10), amount_cents }
}

export function inLedger({ reading }: MatchContext, call: LedgerRow): FindingSource {
  return {
    line: null,
    day: reading.clock.dayAt(timeOf(call).from),
    amount_cents: call.amount_cents,
  }
}

const OPERATION_WORDS: Partial<Record<string, string>> = {
  preauth: "authorization",
  hold: "authorization",
  postauth: "capture",
  forced_ticket: "forced ticket",
  installment: "subscription payment",
  credit: "refund",
  return: "refund",
  periodic_submit: "start of a subscription",
  periodic_modify: "change of a subscription",
  periodic_cancel: "cancellation of a subscription",
}

/** Such as "refund of $5.00", for an operation of the ledger or a kind of row. */
export function named(what: string, amount: Cents): string {
  return `${OPERATION_WORDS[what] ?? what} of ${money(amount)}`
}

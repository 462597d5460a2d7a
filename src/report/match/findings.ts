import { cents, dollars } from "../../money"
import type { Call } from "../ledger"
import type { Entry, Reading } from "../spelling/reading"

interface About {
  /** Null for something that the file lacks. */
  line: number | null
  day: string | null
  gateway_order_id: string | null
  order_id: string | null
  amount_cents: number | null
  message: string
}

export type Action =
  | { kind: "answer"; transaction_id: string; outcome: "approved" | "declined" | "failed" }
  | {
      kind: "entry"
      operation: "postauth" | "credit" | "void"
      time: number
      reported_time: string
    }
  | { kind: "installment"; schedule_id: string; due_date: string; state: "paid" | "failed" }

export type Change = About & Action & { gateway_order_id: string; amount_cents: number }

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
export interface Choice {
  id: string
  label: string
}

export type Problem = About & { kind: ProblemKind; choices: Choice[] }

/** What one row or call adds to a day's totals, in cents. */
export interface Movement {
  day: string
  file: number
  ledger: number
}

/** An order number that the gateway gave to a schedule's payment. */
export interface PaymentNumber {
  order_number: string
  schedule_id: string
  due_date: string
}

/** What all the charges of one file are compared under. */
export interface Context {
  reading: Reading
  confirmed: ReadonlySet<string>
  /** Whether the file would have to show something that happened in this time. */
  covers(call: Pick<Call, "time" | "until">): boolean
  /** Whether some row could not be read, and so might be any call. */
  hasGaps: boolean
  hasVoidRows: boolean
}

export type Subject = Pick<Call, "gateway_order_id" | "order_id">

/** What the comparison of one charge or bill has found. */
export class Findings {
  /** How many rows were tied to something of ours. */
  matched = 0
  readonly changes: Change[] = []
  readonly problems: Problem[] = []
  readonly movements: Movement[] = []
  readonly numbers: PaymentNumber[] = []

  change(subject: Subject, source: Source, message: string, action: Action): void {
    const { gateway_order_id, order_id } = subject
    this.changes.push({ ...action, ...source, gateway_order_id, order_id, message })
  }

  problem(
    kind: ProblemKind,
    subject: Subject,
    source: Source,
    message: string,
    choices: Choice[] = [],
  ): void {
    const { gateway_order_id, order_id } = subject
    this.problems.push({ kind, ...source, gateway_order_id, order_id, message, choices })
  }

  /** Adds a row to the file's total that the ledger's lacks. */
  countAlone(entry: Entry, file = signedAmountOf(entry)): void {
    this.movements.push({ day: inFile(entry).day, file, ledger: 0 })
  }

  include(other: Findings): void {
    this.matched += other.matched
    this.changes.push(...other.changes)
    this.problems.push(...other.problems)
    this.movements.push(...other.movements)
  }
}

function signedAmountOf({ kind, isApproved, row }: Entry): number {
  if (!isApproved) return 0
  return kind === "charge" ? row.cents : kind === "return" ? -row.cents : 0
}

/** The row or call that a finding comes from. */
export interface Source {
  line: number | null
  day: string
  amount_cents: number
}

export function inFile({ row, date }: Entry, amount_cents = row.cents): Source {
  return { line: row.line, day: date.slice(0, 10), amount_cents }
}

export function inLedger({ reading }: Context, { time, amount_cents }: Call): Source {
  return { line: null, day: reading.clock.dayAt(time), amount_cents }
}

export const money = (amount: number): string => `$${dollars(cents(amount))}`

const NAMES: Partial<Record<string, string>> = {
  ...{ preauth: "authorization", hold: "authorization", postauth: "capture" },
  ...{ forced_ticket: "forced ticket", installment: "scheduled payment" },
  ...{ credit: "refund", return: "refund", periodic_submit: "start of a schedule" },
  ...{ periodic_modify: "change of a schedule", periodic_cancel: "cancellation of a schedule" },
}

/** Such as "refund of $5.00", for an operation of the ledger or a kind of row. */
export function named(what: string, amount: number): string {
  return `${NAMES[what] ?? what} of ${money(amount)}`
}

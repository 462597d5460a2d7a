import type { Span } from "../dates"
import type { Installment } from "../modules/first-data/models/installment"
import type { Operation, Transaction } from "../modules/first-data/models/transaction"
import type { LedgerRow } from "../modules/first-data/reports/ledger-extract"

/** The note on all that a report has written, which tells it from a merchant's own word. */
export const REPORT_NOTE = "From the gateway's report."

/** What a transaction does: authorizes, captures, refunds or voids. Answers are stored in these words. */
export const TRANSACTION_KINDS = ["hold", "charge", "return", "void"] as const
export type TransactionKind = (typeof TRANSACTION_KINDS)[number]

const KIND_OF: Partial<Record<Operation, TransactionKind>> = {
  preauth: "hold",
  sale: "charge",
  forced_ticket: "charge",
  installment: "charge",
  postauth: "charge",
  credit: "return",
  void: "void",
}

/** A payment that has fallen due, whether or not the scheduled check has stored it yet. */
export interface DueInstallment extends Pick<
  Installment,
  "schedule_id" | "due_date" | "amount_cents" | "state" | "order_id" | "note"
> {
  /** The name of its charge in the ledger. */
  gateway_order_id: string
  /** When the next one would be due, were there one. */
  next_date: string
  retries: number
  calls: LedgerRow[]
  /** Order numbers under which earlier reports showed it, where those are not its subscription's. */
  numbers: string[]
}

export interface LedgerSubscription {
  /** Also its order number at the gateway. */
  id: string
  submit: Transaction
  /** Its Submit, changes and Cancel. */
  calls: Transaction[]
  installments: DueInstallment[]
}

/** What a report is compared with. */
export interface LedgerSide {
  /** Each charge's rows, oldest first, by its order number in lower case. */
  charges: Map<string, LedgerRow[]>
  subscriptions: LedgerSubscription[]
}

/** When the gateway had a call. Where it gave its own time, that is also the report's. */
export function timeOf({ tdate, created_at, deadline }: LedgerRow): Span {
  const time = tdate?.length === 10 ? Number(tdate) * 1000 : NaN
  return time ? { from: time, to: time } : { from: created_at.getTime(), to: deadline.getTime() }
}

/** Whether its outcome is the gateway's own reply, and not someone's word or a report's. */
export const isFirstHand = ({ resolved_at }: LedgerRow): boolean => resolved_at === null

export const kindOf = ({ operation }: LedgerRow): TransactionKind | undefined => KIND_OF[operation]

export const isApproved = ({ outcome }: LedgerRow): boolean => outcome === "approved"

export const mayHaveHappened = ({ outcome }: LedgerRow): boolean =>
  outcome === "approved" || outcome === "unknown"

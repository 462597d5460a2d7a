import type { Knex } from "@medusajs/framework/mikro-orm/knex"
import { LEDGER_TABLE } from "../ledger"
import type { Installment } from "../models/installment"
import type { ReportAccount } from "../models/report"
import type { Transaction } from "../models/transaction"

const EXTRACTED_COLUMNS = [
  "id",
  "gateway_order_id",
  "order_id",
  "environment",
  "store_number",
  "operation",
  "outcome",
  "method",
  "amount_cents",
  "reference",
  "tdate",
  "reported_time",
  "created_at",
  "deadline",
  "resolved_at",
] as const
export type LedgerRow = Pick<Transaction, (typeof EXTRACTED_COLUMNS)[number]>

const OLDEST_FIRST = ["created_at", "id"]

/** A call that is in flight past its deadline has lost its server. */
function withLostAsUnknown<Each extends LedgerRow>(rows: Each[]): Each[] {
  const isLost = (row: Each): boolean => row.outcome === "in_flight" && row.deadline < new Date()
  return rows.map((row) => (isLost(row) ? { ...row, outcome: "unknown" } : row))
}

/** Reads the ledger in bulk, for a report. That has only the Global Gateway's live calls. */
export class LedgerExtract {
  readonly #db: Knex

  constructor(db: Knex) {
    this.#db = db
  }

  /** The rows of these charges, oldest first. A subscription's are left out. */
  ofCharges(gatewayOrderIds: string[]): Promise<LedgerRow[]> {
    return this.#live()
      .whereRaw("gateway_order_id = any(?)", [gatewayOrderIds])
      .whereNull("schedule_id")
      .orderBy(OLDEST_FIRST)
      .select(...EXTRACTED_COLUMNS)
      .then(withLostAsUnknown)
  }

  /** The charges with a call in this time. */
  chargesIn(account: ReportAccount, from: Date, to: Date): Promise<string[]> {
    return this.#sent(account)
      .whereBetween("created_at", [from, to])
      .distinct()
      .pluck("gateway_order_id")
  }

  /** When the last call before this time was made, and the first after it. */
  async neighbours(
    account: ReportAccount,
    from: Date,
    to: Date,
  ): Promise<{ before?: Date; after?: Date }> {
    const nearest = async (side: "<" | ">", time: Date): Promise<Date | undefined> => {
      const beyond = this.#sent(account).where("created_at", side, time)
      const row = await beyond
        .orderBy("created_at", side === "<" ? "desc" : "asc")
        .first("created_at")
      return row?.created_at
    }
    return { before: await nearest("<", from), after: await nearest(">", to) }
  }

  subscriptionIds(account: ReportAccount): Promise<string[]> {
    return this.#live()
      .where(account)
      .where({ operation: "periodic_submit" })
      .pluck("gateway_order_id")
  }

  /** The rows of these subscriptions and of their payments, oldest first. */
  ofSubscriptions(ids: string[]): Promise<Transaction[]> {
    return this.#live()
      .whereRaw("schedule_id = any(?)", [ids])
      .orderBy(OLDEST_FIRST)
      .then(withLostAsUnknown)
  }

  installmentsOf(subscriptionIds: string[]): Promise<Installment[]> {
    return this.#db("first_data_installment").whereRaw("schedule_id = any(?)", [subscriptionIds])
  }

  paidWithoutOrder(): Promise<string[]> {
    return this.#db("first_data_installment").where({ state: "paid", ordered_at: null }).pluck("id")
  }

  /** The rows that were answered or entered with this note. */
  notedSince(resolution_note: string, since: Date): Promise<Transaction[]> {
    return this.#live().where({ resolution_note }).where("resolved_at", ">=", since)
  }

  #sent(account: ReportAccount): Knex.QueryBuilder<Transaction, Transaction[]> {
    return this.#live()
      .where(account)
      .whereNull("schedule_id")
      .whereNot({ outcome: "failed" })
      .whereNotIn("operation", ["check_return", "take_back"])
  }

  #live(): Knex.QueryBuilder<Transaction, Transaction[]> {
    return this.#db<Transaction, Transaction[]>(LEDGER_TABLE)
      .where({ gateway: "global_gateway", mode: "live" })
      .whereNot({ operation: "verification" })
  }
}

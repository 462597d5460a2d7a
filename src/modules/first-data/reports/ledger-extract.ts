import type { Knex } from "@medusajs/framework/mikro-orm/knex"
import type { Span } from "../../../report"
import { LEDGER_TABLE } from "../ledger"
import type { Installment } from "../models/installment"
import type { ReportAccount } from "../models/report"
import type { Transaction } from "../models/transaction"

const COLUMNS = [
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
export type ExtractedRow = Pick<Transaction, (typeof COLUMNS)[number]>

const OLDEST_FIRST = ["created_at", "id"]

/** Reads the ledger in bulk, to compare it with a report. A call in a test mode is in no report. */
export class LedgerExtract {
  readonly #db: Knex

  constructor(db: Knex) {
    this.#db = db
  }

  /** The rows of these charges, oldest first. A schedule's are left out. */
  ofCharges(gatewayOrderIds: string[]): Promise<ExtractedRow[]> {
    return this.#live()
      .whereRaw("gateway_order_id = any(?)", [gatewayOrderIds])
      .whereNull("schedule_id")
      .orderBy(OLDEST_FIRST)
      .select(...COLUMNS)
  }

  /** The charges with a call in this time. */
  chargesIn(account: ReportAccount, { from, to }: Span): Promise<string[]> {
    return this.#sent(account)
      .whereBetween("created_at", [new Date(from), new Date(to)])
      .distinct()
      .pluck("gateway_order_id")
  }

  /** When the last call before this time was made, and the first after it. */
  async neighbours(
    account: ReportAccount,
    { from, to }: Span,
  ): Promise<{ before?: Date; after?: Date }> {
    const nearest = async (side: "<" | ">", time: number): Promise<Date | undefined> => {
      const beyond = this.#sent(account).where("created_at", side, new Date(time))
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

  /** The rows of these schedules and of their payments, oldest first. */
  ofSubscriptions(ids: string[]): Promise<Transaction[]> {
    return this.#live().whereRaw("schedule_id = any(?)", [ids]).orderBy(OLDEST_FIRST)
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
      .whereNot({ operation: "check_return" })
  }

  #live(): Knex.QueryBuilder<Transaction, Transaction[]> {
    return this.#db<Transaction, Transaction[]>(LEDGER_TABLE).where({ mode: "live" })
  }
}

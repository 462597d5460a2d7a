import type { Knex } from "@medusajs/framework/mikro-orm/knex"
import { LEDGER_TABLE } from "./ledger"
import type { Transaction } from "./models/transaction"

export interface TransactionFilter {
  order_id?: string
  cart_id?: string
  gateway_order_id?: string
  outcome?: Transaction["outcome"][]
  operation?: Transaction["operation"][]
}

/** Reads the ledger for people. The money rules never decide on what this returns. */
export class LedgerSearch {
  readonly #db: Knex

  constructor(db: Knex) {
    this.#db = db
  }

  /** Newest first. */
  async page(
    filter: TransactionFilter,
    limit: number,
    offset: number,
  ): Promise<{ rows: Transaction[]; count: number }> {
    const [rows, total] = await Promise.all([
      this.#matching(filter)
        .orderBy("created_at", "desc")
        .orderBy("id", "desc")
        .limit(limit)
        .offset(offset),
      this.#matching(filter).count<{ count: string }[]>(),
    ])
    return { rows, count: Number(total[0]?.count) }
  }

  byIds(ids: string[]): Promise<Transaction[]> {
    return this.#db<Transaction>(LEDGER_TABLE).whereIn("id", ids)
  }

  #matching(filter: TransactionFilter): Knex.QueryBuilder<Transaction, Transaction[]> {
    const query = this.#db<Transaction, Transaction[]>(LEDGER_TABLE)
    if (filter.order_id) query.where("order_id", filter.order_id)
    if (filter.cart_id) query.where("scope", filter.cart_id)
    if (filter.gateway_order_id) query.where("gateway_order_id", filter.gateway_order_id)
    if (filter.outcome) query.whereIn("outcome", filter.outcome)
    if (filter.operation) query.whereIn("operation", filter.operation)
    return query
  }
}

import type { Knex } from "@medusajs/framework/mikro-orm/knex"
import type { Cents } from "../../money"
import { LEDGER_TABLE } from "./ledger"
import { METHODS, OPERATIONS, OUTCOMES, type Transaction } from "./models/transaction"
import { pageOf, type Page, type Paging } from "./page"
import type { Destination } from "./settings/accounts"
import { ENVIRONMENTS } from "./settings/schema"

/** Counting stops at the first multiple of this beyond the page. */
const COUNT_STEP = 10_000
/** Small enough for a batch's rows to be collected young, which keeps the heap from swelling. */
const BATCH_SIZE = 250
const NEWEST_FIRST = "created_at desc, id desc"

/** The columns of the index first_data_transaction_kind, with all that they can hold. */
const KINDS = {
  outcome: OUTCOMES,
  operation: OPERATIONS,
  method: METHODS,
  environment: ENVIRONMENTS,
}
type Kind = keyof typeof KINDS
const KIND_COLUMNS = Object.keys(KINDS) as Kind[]

type Indexed =
  | "id"
  | "scope"
  | "order_id"
  | "gateway_order_id"
  | "schedule_id"
  | "charge_id"
  | "reference"
  | "approval_code"
  | "last4"
  | "amount_cents"

export type Match = [column: Indexed, value: string | number]

export type TransactionFilter = { [Column in Kind]?: Transaction[Column][] } & {
  order_id?: string
  cart_id?: string
  gateway_order_id?: string
  created_from?: Date
  created_before?: Date
  /** A row must have one of these. */
  matches?: Match[]
}

export interface HourVolume {
  hour: Date
  outcome: "approved" | "declined"
  count: number
  cents: Cents
}

/** A row's place in the order. Its time is text, because a Date would drop the microseconds. */
interface Position {
  id: string
  time: string
}

/**
 * Reads the ledger for people, newest first, at a cost that does not grow with the ledger.
 * The money rules never decide on what this returns.
 */
export class LedgerSearch {
  readonly #db: Knex

  constructor(db: Knex) {
    this.#db = db
  }

  /** When `capped`, more than `count` rows match. */
  async page(
    filter: TransactionFilter,
    limit: number,
    offset: number,
  ): Promise<{ rows: Transaction[]; count: number; capped: boolean }> {
    const cap = (Math.floor((offset + limit) / COUNT_STEP) + 1) * COUNT_STEP
    const counted = this.#db.from(this.#keys(filter, cap + 1)).limit(cap + 1)
    const [rows, [total]] = await Promise.all([
      this.#rows(filter, limit, offset),
      this.#db.from(counted.as("counted")).count<{ count: string }[]>(),
    ])
    const count = Number(total?.count)
    return { rows, count: Math.min(count, cap), capped: count > cap }
  }

  /** Every matching row. No connection is held between batches, however slowly they are taken. */
  async *batches(filter: TransactionFilter): AsyncGenerator<Transaction[]> {
    let after: Position | undefined
    do {
      const rows = await this.#rows(filter, BATCH_SIZE, 0, after)
      if (rows.length) yield rows
      after = rows[BATCH_SIZE - 1]
    } while (after)
  }

  /** New payments by the hour, from totals that a trigger on the ledger keeps. */
  async volume(
    where: Pick<Destination, "environment" | "mode">,
    since: Date,
  ): Promise<HourVolume[]> {
    return this.#db("first_data_volume")
      .select("hour", "outcome", "count", this.#db.raw("cents::float8"))
      .where(where)
      .where("hour", ">=", since)
  }

  /**
   * Orders' authorizations that nothing has captured, voided or put in doubt, oldest first.
   * A later call that was refused for one of `goneReasons` shows that there is no hold any more.
   */
  openHolds(since: Date, goneReasons: string[], paging: Paging): Promise<Page<Transaction>> {
    const later = this.#db(`${LEDGER_TABLE} as later`)
      .whereRaw("later.gateway_order_id = hold.gateway_order_id and later.id <> hold.id")
      .whereNot("later.operation", "take_back")
      .where((row) =>
        row
          .whereIn("later.outcome", ["approved", "unknown", "in_flight"])
          .orWhereIn("later.reason", goneReasons),
      )
    // The method and the environments are named for the sake of their index.
    const holds = this.#db<Transaction, Transaction[]>(`${LEDGER_TABLE} as hold`)
      .where({ outcome: "approved", operation: "preauth", method: "card", released_at: null })
      .whereIn("environment", [...ENVIRONMENTS])
      .where("created_at", ">=", since)
      .whereNotNull("order_id")
      .whereNotExists(later)
    return pageOf(holds.orderBy(["created_at", "id"]), paging)
  }

  #rows(
    filter: TransactionFilter,
    limit: number,
    offset: number,
    after?: Position,
  ): Promise<(Transaction & Position)[]> {
    const ids = this.#db
      .select("id")
      .from(this.#keys(filter, offset + limit, after))
      .orderByRaw(NEWEST_FIRST)
      .limit(limit)
      .offset(offset)
    return this.#db(LEDGER_TABLE)
      .select("*", this.#db.raw("created_at::text as time"))
      .whereRaw("id = any(array ?)", [ids])
      .orderByRaw(NEWEST_FIRST)
  }

  /**
   * Keys among which are those of the newest `take` matches. Postgres walks an index in order only
   * for one value of its leading columns, so each alternative gets a walk of its own.
   */
  #keys(filter: TransactionFilter, take: number, after?: Position): Knex.QueryBuilder {
    const db = this.#db
    const walk = this.#between(filter, after).orderByRaw(NEWEST_FIRST).limit(take)
    const { matches, order_id, cart_id, gateway_order_id } = filter
    const hasKind = KIND_COLUMNS.some((column) => filter[column])
    // Naming every value of the other columns is what lets Postgres use their index.
    const valuesOf = (column: Kind): string[] => [...new Set(filter[column] ?? KINDS[column])]

    if (matches || order_id || cart_id || gateway_order_id || !hasKind) {
      if (hasKind) for (const column of KIND_COLUMNS) walk.whereIn(column, valuesOf(column))
      if (order_id) walk.where({ order_id })
      if (cart_id) walk.where({ scope: cart_id })
      if (gateway_order_id) walk.where({ gateway_order_id })
      const walks = matches?.map(([column, value]) => walk.clone().where(column, value))
      return (walks ? db.union(walks, true) : walk).as("keys")
    }

    for (const column of KIND_COLUMNS) walk.where(column, db.ref(`each_${column}`))
    const everyKind = KIND_COLUMNS.map((column) => `unnest(?::text[]) as each_${column}`).join()
    return db
      .select("walk.*")
      .from(db.raw(`${everyKind}, lateral ? as walk`, [...KIND_COLUMNS.map(valuesOf), walk]))
      .as("keys")
  }

  #between(
    { created_from, created_before }: TransactionFilter,
    after?: Position,
  ): Knex.QueryBuilder {
    const query = this.#db(LEDGER_TABLE).select("id", "created_at")
    if (created_from) query.where("created_at", ">=", created_from)
    if (created_before) query.where("created_at", "<", created_before)
    if (after) query.whereRaw("(created_at, id) < (?::timestamptz, ?)", [after.time, after.id])
    return query
  }
}

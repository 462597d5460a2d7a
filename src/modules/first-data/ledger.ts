import type { Knex } from "@medusajs/framework/mikro-orm/knex"
import { generateEntityId } from "@medusajs/framework/utils"
import { HOUR_MS } from "../../dates"
import { pick } from "../../framework"
import { INITIAL_OPERATIONS, type Transaction } from "./models/transaction"
import { isPostgresError, orNoneIfUnmigrated } from "./postgres-errors"
import type { Destination } from "./settings/accounts"

export const LEDGER_TABLE = "first_data_transaction"

/** A check's address proves its consent, unless nothing was debited. An index has the same words. */
const IP_IS_NO_PROOF = "(consent_text is null or outcome in ('declined', 'failed'))"

type RequiredColumn =
  | "scope"
  | "sequence"
  | "operation"
  | "amount_cents"
  | "deadline"
  | "gateway"
  | "environment"
  | "store_number"
  | "mode"
  | "gateway_order_id"
  | "method"

export type NewTransaction = Pick<Transaction, RequiredColumn> &
  Partial<Omit<Transaction, "outcome">>

export type Begun =
  | { status: "begun"; row: Transaction }
  /** The scope has a row that the caller has not seen. */
  | { status: "conflict" }
  /** The network has used up its failed attempts. */
  | { status: "limited" }
  /** It would have, if all its attempts now in flight were to fail. */
  | { status: "crowded" }

export type Binding = Pick<Transaction, "payment_collection_id" | "payment_session_id" | "order_id">

const INTERRUPTED = {
  outcome: "unknown",
  reason: "interrupted",
  message: "The server stopped, or lost its database, before it could record the gateway's answer.",
  strike: false,
} as const

/**
 * Writes and reads the rows that the money rules decide on. Every write commits at once, outside
 * any transaction of the caller, so that a row outlives a workflow that is rolled back.
 */
export class Ledger {
  readonly #db: Knex

  constructor(db: Knex) {
    this.#db = db
  }

  /** A scope's rows, oldest first. A row in flight past its deadline has become unknown. */
  async read(scope: string): Promise<Transaction[]> {
    const rows = await this.#table().where({ scope }).orderBy(["created_at", "id"])
    const lost = rows.filter((row) => row.outcome === "in_flight" && row.deadline < new Date())
    if (!lost.length) return rows
    for (const row of lost) await this.finish(row.id, INTERRUPTED)
    return this.read(scope)
  }

  /** All the rows of the scope that a gateway order belongs to. */
  readAround(gatewayOrderId: string): Promise<Transaction[]> {
    return this.#readScopeOf(this.#table().where({ gateway_order_id: gatewayOrderId }))
  }

  /** All the rows of the scope in which a session's payment was approved. */
  readForSession(sessionId: string): Promise<Transaction[]> {
    const approvals = this.#table()
      .where({ payment_session_id: sessionId, outcome: "approved" })
      .whereIn("operation", [...INITIAL_OPERATIONS])
    return this.#readScopeOf(approvals)
  }

  find(id: string): Promise<Transaction | undefined> {
    return this.#table().where({ id }).first()
  }

  /** The row that began a gateway order. */
  firstOf(gateway_order_id: string): Promise<Transaction | undefined> {
    return this.#table().where({ gateway_order_id }).orderBy(["created_at", "id"]).first()
  }

  async hasSpent(token: string): Promise<boolean> {
    return Boolean(await this.#table().where({ token }).whereRaw("outcome <> 'failed'").first("id"))
  }

  /** Leaves `updated_at` alone, which says when money last moved. */
  async noteLookUp(id: string, values: Partial<Transaction>): Promise<void> {
    await this.#table()
      .where({ id })
      .update({ ...values, looked_up_at: new Date() })
  }

  byIds(ids: string[]): Promise<Transaction[]> {
    return this.#table().whereIn("id", ids)
  }

  ofOrder(orderId: string): Promise<Transaction[]> {
    return this.#table()
      .where({ order_id: orderId })
      .orderBy(["created_at", "id"])
      .catch(orNoneIfUnmigrated)
  }

  /** Oldest first. */
  ofGatewayOrders(ids: string[]): Promise<Transaction[]> {
    return this.#table().whereIn("gateway_order_id", ids).orderBy(["created_at", "id"])
  }

  /** The latest approved payments of a row's amount, with what looks like its card or account. */
  approvalsLike(row: Transaction, since: Date): Promise<Transaction[]> {
    const { environment, store_number, method, brand, last4, amount_cents } = row
    return this.#table()
      .where({ environment, store_number, method, brand, last4, amount_cents, outcome: "approved" })
      .whereIn("operation", [...INITIAL_OPERATIONS])
      .where("created_at", ">", since)
      .orderBy("created_at", "desc")
      .limit(10)
  }

  /** The first and last calls that failed for a reason since a bank last approved a card. */
  async refusalsSinceApproval(
    account: Pick<Transaction, "environment" | "store_number">,
    reason: string,
  ): Promise<{ first: Transaction; last: Transaction } | undefined> {
    const approval = await this.#table()
      .where({ ...account, outcome: "approved", method: "card", mode: "live" })
      .whereIn("operation", ["preauth", "sale"])
      .orderBy("created_at", "desc")
      .first()
    const [first, last] = await Promise.all(
      ["asc", "desc"].map((direction) =>
        this.#table()
          .where({ ...account, outcome: "failed", reason })
          .where("created_at", ">", approval?.created_at ?? new Date(0))
          .orderBy("created_at", direction)
          .first(),
      ),
    )
    return first && last && { first, last }
  }

  /** A network's attempts of the last hour that have failed, or are in flight and yet may. */
  strikesOf(network: string, db = this.#db): Promise<Pick<Transaction, "outcome">[]> {
    return this.#table(db)
      .where({ network })
      .whereRaw("strike")
      .where("created_at", ">", new Date(Date.now() - HOUR_MS))
      .select("outcome")
  }

  /** Commits a row as in flight. With a limit, its network may have that many strikes an hour. */
  async begin(values: NewTransaction, strikeLimit?: number): Promise<Begun> {
    const { network } = values
    try {
      if (!network || !strikeLimit) return await this.#insert(this.#db, values)
      return await this.#db.transaction(async (transaction) => {
        await transaction.raw("select pg_advisory_xact_lock(hashtextextended(?, 0))", [
          `first-data:${network}`,
        ])
        const strikes = await this.strikesOf(network, transaction)
        if (strikes.length < strikeLimit) return this.#insert(transaction, values)
        const failed = strikes.filter(({ outcome }) => outcome !== "in_flight")
        return { status: failed.length < strikeLimit ? "crowded" : "limited" } as const
      })
    } catch (error) {
      if (isPostgresError(error, "uniqueViolation")) return { status: "conflict" }
      throw error
    }
  }

  /** Writes down a merchant's word that money has moved. Returns nothing if the scope has changed. */
  async record(
    values: Omit<NewTransaction, "deadline">,
    actorId: string,
    note: string | null,
  ): Promise<Transaction | undefined> {
    const now = new Date()
    const answer = { resolved_by: actorId, resolved_at: now, resolution_note: note }
    const row = { created_by: actorId, ...values, ...answer, deadline: now }
    return this.#insert(this.#db, row, "approved").then(({ row }) => row, orNothingIfTaken)
  }

  /** Records the one outcome of a row. Returns nothing if it already has one. */
  finish(id: string, values: Partial<Transaction>): Promise<Transaction | undefined> {
    return this.#update({ id, outcome: "in_flight" }, values)
  }

  /**
   * Replaces an unknown outcome with a person's answer. The row takes the scope's next number, so
   * that a call decided on while it was unknown cannot begin. Returns nothing if one has begun.
   */
  async resolve(
    row: Transaction,
    answer: Pick<Transaction, "sequence" | "outcome" | "resolved_by" | "resolution_note"> &
      Partial<Transaction>,
  ): Promise<Transaction | undefined> {
    // Its session may since have been paid by another attempt.
    const unbound = isInitial(row) ? { payment_session_id: null } : {}
    const times = { resolved_at: new Date(), review_at: new Date(), taken_back_at: null }
    const values = { ...answer, ...unbound, ...times }
    return this.#update({ id: row.id, outcome: "unknown" }, values).catch(orNothingIfTaken)
  }

  /** Withdraws what someone said of a row, unless that has changed since the row was read. */
  takeBack(row: Transaction, values: Partial<Transaction>): Promise<Transaction | undefined> {
    const unchanged = { id: row.id, sequence: row.sequence, taken_back_at: null }
    const times = { taken_back_at: new Date(), review_at: new Date() }
    return this.#update(unchanged, { ...values, ...times }).catch(orNothingIfTaken)
  }

  async noteCorrected(reversalId: string): Promise<void> {
    await this.#table().where({ id: reversalId }).update({ corrected_at: new Date() })
  }

  /** Only for a subscription's payment, whose charge has a name that the gateway does not know. */
  async rename(gateway_order_id: string, name: string): Promise<void> {
    await this.#table().where({ gateway_order_id }).update({ gateway_order_id: name })
  }

  /** The last order that a subscription's payment had before its mark was taken back. */
  async formerOrderOf(schedule_id: string, due_date: string): Promise<string | undefined> {
    const reversal = await this.#table()
      .where({ schedule_id, operation: "take_back" })
      .whereRaw("starts_with(gateway_order_id, ?)", [`${schedule_id}-${due_date}`])
      .whereRaw("takes_back ->> 'operation' = 'installment'")
      .whereNotNull("order_id")
      .orderBy("created_at", "desc")
      .first()
    return (reversal?.corrected_at && reversal.order_id) ?? undefined
  }

  /** Abandons an approval, unless a payment has taken it over since `initial` was read. */
  abandon(initial: Transaction): Promise<Transaction | undefined> {
    return this.#update(
      { id: initial.id, payment_session_id: initial.payment_session_id },
      { released_at: initial.released_at ?? new Date(), review_at: new Date() },
    )
  }

  /** Hands an approval to another session, unless it was abandoned or handed on since it was read. */
  async rebind(initial: Transaction, binding: Binding): Promise<Transaction | undefined> {
    const { id, payment_session_id } = initial
    return this.#update({ id, payment_session_id, released_at: null }, binding)
  }

  /** Points a row at the capture or refund that now stands for it in Medusa. */
  relabel(row: Transaction, recordId: string): Promise<Transaction | undefined> {
    return this.#update({ id: row.id, record_id: row.record_id }, { record_id: recordId })
  }

  /** Files every attempt on a cart under its order, or under none when that is rolled back. */
  async setOrder(scope: string, orderId: string | null): Promise<void> {
    await this.#table().where({ scope }).update({ order_id: orderId })
  }

  /** The gateway orders with a row that is due for review. Latest first, so no backlog holds those up. */
  async dueForReview(limit: number): Promise<string[]> {
    const rows = await this.#table()
      .where("review_at", "<=", new Date())
      .orderBy("review_at", "desc")
      .limit(limit)
      .select("gateway_order_id")
    return [...new Set(rows.map((row) => row.gateway_order_id))]
  }

  /** Has the next scheduled check review those of these orders that have a row. */
  async markDue(orderIds: string[]): Promise<void> {
    const firstRows = this.#table().whereIn("order_id", orderIds).groupBy("order_id").min("id")
    await this.#table()
      .whereIn("id", firstRows)
      .update({ review_at: new Date() })
      .catch(orNoneIfUnmigrated)
  }

  /** A row that was added or marked as due since `readAt` keeps its own time. */
  async scheduleReview(rows: readonly Transaction[], at: Date | null, readAt: Date): Promise<void> {
    const ids = rows.map(({ id }) => id)
    if (!ids.length) return
    // One row is reminder enough, and lets a batch count orders.
    const review_at = this.#db.raw("case when id = ? then ?::timestamptz end", [ids[0] ?? "", at])
    await this.#table()
      .whereIn("id", ids)
      .whereRaw("(review_at > ? and review_at <= ?) is not true", [readAt, new Date()])
      .update({ review_at })
  }

  /** Takes shoppers' IP addresses out of the oldest rows that have one. */
  async forgetAddresses(before: Date, limit: number): Promise<void> {
    const ids = this.#table()
      .select("id")
      .where("created_at", "<", before)
      .whereRaw(`(network is not null or (ip is not null and ${IP_IS_NO_PROOF}))`)
      .orderBy("created_at")
      .limit(limit)
      .forUpdate()
      .skipLocked()
    const ip = this.#db.raw(`case when ${IP_IS_NO_PROOF} then null else ip end`)
    await this.#table().whereRaw("id = any(array ?)", [ids]).update({ ip, network: null })
  }

  #table(db: Knex = this.#db): Knex.QueryBuilder<Transaction, Transaction[]> {
    return db<Transaction, Transaction[]>(LEDGER_TABLE)
  }

  async #readScopeOf(rows: Knex.QueryBuilder<Transaction, Transaction[]>): Promise<Transaction[]> {
    const row = await rows.first("scope")
    return row ? this.read(row.scope) : []
  }

  async #insert(
    db: Knex,
    values: NewTransaction,
    outcome: Transaction["outcome"] = "in_flight",
  ): Promise<Extract<Begun, { status: "begun" }>> {
    const id = generateEntityId(undefined, "fdtx")
    // Ages are judged by the server's clock, so the database's is left out of it.
    const times = { created_at: new Date(), updated_at: new Date(), review_at: values.deadline }
    const [row] = await this.#table(db)
      .insert({ ...times, ...values, id, outcome })
      .returning("*")
    return { status: "begun", row: row as Transaction }
  }

  async #update(
    where: Partial<Transaction>,
    values: Partial<Transaction>,
  ): Promise<Transaction | undefined> {
    const [row] = await this.#table()
      .where(where)
      .update({ ...values, updated_at: new Date() })
      .returning("*")
    return row
  }
}

function orNothingIfTaken(error: unknown): undefined {
  if (isPostgresError(error, "uniqueViolation")) return undefined
  throw error
}

export function isInitial(row: Pick<Transaction, "operation">): boolean {
  return (INITIAL_OPERATIONS as readonly string[]).includes(row.operation)
}

/** A later call goes to the same account, in the same mode, as an earlier one. */
export function accountOf(row: Transaction): Destination {
  return pick(row, ["gateway", "environment", "store_number", "mode"])
}

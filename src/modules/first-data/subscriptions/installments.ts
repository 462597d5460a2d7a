import type { Knex } from "@medusajs/framework/mikro-orm/knex"
import { generateEntityId } from "@medusajs/framework/utils"
import type { Installment } from "../models/installment"
import { pageOf, type Page, type Paging } from "../page"

export type DuePayment = Pick<Installment, "due_date" | "amount_cents">

export interface InstallmentFilter extends Paging {
  state?: Installment["state"][]
  schedule_id?: string
}

export interface Mark extends Pick<Installment, "marked_by" | "note" | "excused"> {
  state: "paid" | "failed"
}

/** The payments that have fallen due, and what merchants have said of them. */
export class Installments {
  readonly #db: Knex

  constructor(db: Knex) {
    this.#db = db
  }

  /** Adds those of a subscription's due payments that are not there yet. */
  async expect(schedule_id: string, payments: DuePayment[]): Promise<void> {
    if (!payments.length) return
    const known = await this.ofSubscription(schedule_id)
    const rows = payments
      .filter(({ due_date }) => !known.some((each) => each.due_date === due_date))
      .map((payment) => ({
        ...payment,
        id: generateEntityId(undefined, "fdins"),
        schedule_id,
        state: "expected" as const,
      }))
    if (rows.length) await this.#table().insert(rows).onConflict().ignore()
  }

  find(id: string): Promise<Installment | undefined> {
    return this.#table().where({ id }).first()
  }

  byIds(ids: string[]): Promise<Installment[]> {
    return this.#table().whereIn("id", ids).orderBy("due_date")
  }

  /** Oldest first. */
  ofSubscription(schedule_id: string): Promise<Installment[]> {
    return this.#table().where({ schedule_id }).orderBy("due_date")
  }

  /** Latest first. */
  list(filter: InstallmentFilter): Promise<Page<Installment>> {
    const matching = this.#table().orderBy("due_date", "desc").orderBy("id", "desc")
    if (filter.state) matching.whereIn("state", filter.state)
    if (filter.schedule_id) matching.where({ schedule_id: filter.schedule_id })
    return pageOf(matching, filter)
  }

  /** Leaves alone one that is paid. A failed one can become paid, as the gateway tries again. */
  async mark(id: string, mark: Mark, orderId?: string): Promise<void> {
    const order_id = mark.state === "paid" ? generateEntityId(orderId, "order") : null
    const now = new Date()
    await this.#table()
      .where({ id })
      .whereNot({ state: "paid" })
      .update({ ...mark, order_id, marked_at: now, updated_at: now })
  }

  /** Makes it expected again, with who said so and why. Gives nothing if it has changed. */
  async unmark(
    { id, state, marked_at }: Installment,
    marked_by: string,
    note: string,
  ): Promise<Installment | undefined> {
    const now = new Date()
    const mark = { state: "expected", marked_by, note, marked_at: now, updated_at: now } as const
    const [row] = await this.#table()
      .where({ id, state, marked_at })
      .update({ ...mark, order_id: null, ordered_at: null })
      .returning("*")
    return row
  }

  /** Drops the unmarked payments after a day. A sync adds those that are still due. */
  async unexpectAfter(schedule_id: string, day: string): Promise<void> {
    await this.#table()
      .where({ schedule_id, state: "expected" })
      .where("due_date", ">", day)
      .delete()
  }

  /** Takes turns among those that are paid, and whose order is not complete. Gives their ids. */
  async nextUnordered(limit: number): Promise<string[]> {
    const unordered = this.#table().where({ state: "paid", ordered_at: null })
    const ids = await unordered.orderBy("updated_at").limit(limit).pluck("id")
    if (ids.length) await this.#table().whereIn("id", ids).update({ updated_at: new Date() })
    return ids
  }

  async setOrdered(id: string): Promise<void> {
    await this.#table().where({ id }).update({ ordered_at: new Date() })
  }

  #table(): Knex.QueryBuilder<Installment, Installment[]> {
    return this.#db<Installment, Installment[]>("first_data_installment")
  }
}

import type { Knex } from "@medusajs/framework/mikro-orm/knex"
import { generateEntityId } from "@medusajs/framework/utils"
import { dayOf } from "../../../dates"
import type { Subscription } from "../models/subscription"
import { pageOf, type Page, type Paging } from "../page"

type NewSubscription = Pick<
  Subscription,
  "cart_id" | "opening_id" | "plan_key" | "title" | "contents" | "agreement_text" | "agreement_ip"
>

export interface SubscriptionFilter extends Paging {
  id?: string
  state?: Subscription["state"][]
  order_id?: string[]
}

/** What each periodic bill is for, and what its shopper agreed to. The agreement never changes. */
export class Subscriptions {
  readonly #db: Knex

  constructor(db: Knex) {
    this.#db = db
  }

  async add(values: NewSubscription): Promise<Subscription> {
    const id = generateEntityId(undefined, "fdsch")
    const [row] = await this.#table()
      .insert({ ...values, id, state: "not_started", created_at: new Date() })
      .returning("*")
    return row as Subscription
  }

  find(id: string): Promise<Subscription | undefined> {
    return this.#table().where({ id }).first()
  }

  byIds(ids: string[]): Promise<Subscription[]> {
    return this.#table().whereIn("id", ids)
  }

  ofCart(cart_id: string): Promise<Subscription[]> {
    return this.#table().where({ cart_id })
  }

  /** Those of these orders that have a subscription. */
  ordersAmong(ids: string[]): Promise<string[]> {
    return this.#table().whereIn("order_id", ids).distinct().pluck<string[]>("order_id")
  }

  /** Newest first, without those that the gateway never had. */
  list(filter: SubscriptionFilter): Promise<Page<Subscription>> {
    const matching = this.#table().whereNot({ state: "not_started" }).orderBy("id", "desc")
    if (filter.id) matching.where({ id: filter.id })
    if (filter.state) matching.whereIn("state", filter.state)
    if (filter.order_id) matching.whereIn("order_id", filter.order_id)
    return pageOf(matching, filter)
  }

  /** The ids of those with a payment that has fallen due, or that are to be priced again. */
  dueBy(now: Date, limit: number): Promise<string[]> {
    const due = this.#table().where("next_date", "<=", dayOf(now)).orWhere("reprice_at", "<=", now)
    return due.orderBy("next_date").limit(limit).pluck("id")
  }

  /** Has the scheduled check price again all that go on, or those with one product. */
  async repriceSoon(product_id?: string): Promise<void> {
    const now = new Date()
    const matching = this.#table()
      .whereIn("state", ["active", "past_due", "unknown"])
      .whereRaw("(reprice_at <= ?) is not true", [now])
    if (product_id) matching.whereJsonSupersetOf("contents", { items: [{ product_id }] })
    await matching.update({ reprice_at: now })
  }

  async update(
    id: string,
    values: Partial<Omit<Subscription, "id" | "agreement_text" | "agreement_ip">>,
  ): Promise<void> {
    // The driver would send a list as one of Postgres's own arrays.
    const versions = values.versions && this.#db.raw("?", [JSON.stringify(values.versions)])
    await this.#table()
      .where({ id })
      .update({ ...values, versions, updated_at: new Date() })
  }

  #table(): Knex.QueryBuilder<Subscription, Subscription[]> {
    return this.#db<Subscription, Subscription[]>("first_data_schedule")
  }
}

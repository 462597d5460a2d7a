import type { Knex } from "@medusajs/framework/mikro-orm/knex"
import { generateEntityId } from "@medusajs/framework/utils"
import type { Day } from "../../../dates"
import type { Subscription } from "../models/subscription"
import { pageOf, type Page, type Paging } from "../page"

type NewSubscription = Pick<
  Subscription,
  "cart_id" | "opening_id" | "plan_key" | "title" | "contents" | "agreement_text" | "agreement_ip"
>

export interface SubscriptionFilter extends Paging {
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
    if (filter.state) matching.whereIn("state", filter.state)
    if (filter.order_id) matching.whereIn("order_id", filter.order_id)
    return pageOf(matching, filter)
  }

  /** The ids of those with a payment that has fallen due. */
  dueBy(day: Day, limit: number): Promise<string[]> {
    return this.#table().where("next_date", "<=", day).orderBy("next_date").limit(limit).pluck("id")
  }

  async update(
    id: string,
    values: Partial<Omit<Subscription, "id" | "agreement_text" | "agreement_ip">>,
  ): Promise<void> {
    await this.#table()
      .where({ id })
      .update({ ...values, updated_at: new Date() })
  }

  #table(): Knex.QueryBuilder<Subscription, Subscription[]> {
    return this.#db<Subscription, Subscription[]>("first_data_schedule")
  }
}

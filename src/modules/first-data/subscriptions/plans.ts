import type { Knex } from "@medusajs/framework/mikro-orm/knex"
import type { Plan } from "../models/plan"
import { orNoneIfUnmigrated } from "../postgres-errors"

export type NewPlan = Pick<
  Plan,
  "variant_id" | "every_count" | "every_unit" | "payments" | "retries"
>

/** A plan decides the terms of new checkouts. Subscriptions that have started keep their own. */
export class Plans {
  readonly #db: Knex

  constructor(db: Knex) {
    this.#db = db
  }

  async ofVariants(ids: (string | null | undefined)[]): Promise<Plan[]> {
    const given = ids.filter((id) => typeof id === "string")
    return given.length ? this.#table().whereIn("variant_id", given).catch(orNoneIfUnmigrated) : []
  }

  async exist(): Promise<boolean> {
    return (await this.#table().limit(1).catch(orNoneIfUnmigrated)).length > 0
  }

  async save(plan: NewPlan): Promise<Plan> {
    const now = new Date()
    const [saved] = await this.#table()
      .insert({ ...plan, created_at: now })
      .onConflict("variant_id")
      .merge({ ...plan, updated_at: now })
      .returning("*")
    return saved as Plan
  }

  async remove(variant_id: string): Promise<void> {
    await this.#table().where({ variant_id }).delete()
  }

  #table(): Knex.QueryBuilder<Plan, Plan[]> {
    return this.#db<Plan, Plan[]>("first_data_plan")
  }
}

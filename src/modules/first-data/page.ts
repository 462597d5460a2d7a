import type { Knex } from "@medusajs/framework/mikro-orm/knex"

export interface Paging {
  limit: number
  offset: number
}

export interface Page<Row> {
  rows: Row[]
  /** Of all that match. */
  count: number
}

export async function pageOf<Row extends object>(
  matching: Knex.QueryBuilder<Row, Row[]>,
  { limit, offset }: Paging,
): Promise<Page<Row>> {
  const [rows, total] = await Promise.all([
    matching.clone().limit(limit).offset(offset),
    matching.clone().clearOrder().count<{ count: string }[]>(),
  ])
  return { rows: rows as Row[], count: Number(total[0]?.count) }
}

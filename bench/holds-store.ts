import { ok } from "../demo/http/client"
import { TestStore } from "../integration-tests/support/store"

const TABLES = `
  select quote_ident(table_name) as name from information_schema.columns
  where table_schema = 'public' and column_name = 'created_at'
  and table_name <> 'workflow_execution'`

const TIMESTAMP = /(?<="(?:created_at|updated_at|deadline)": ")[^"]+/g
const DAY_MS = 86_400_000
/** Stands for a copy's number. */
const MARK = "NUMBER#"

/** A store with many orders whose money has been held since yesterday. */
export class HoldsStore extends TestStore {
  /** `otherOrders` is how many old orders of another provider it has, each captured and refunded. */
  constructor(
    readonly holds: number,
    private readonly otherOrders = 0,
  ) {
    super()
  }

  override async open(): Promise<void> {
    // A server alone runs no jobs, so the only checks are those that are timed.
    await super.open({ env: { MEDUSA_WORKER_MODE: "server" } })
    // The first order also makes its customer, which the others share.
    await this.placeOrder()
    const since = new Date()
    await this.placeOrder()
    await this.copyRowsMade(since, this.holds - 2)
    if (this.otherOrders) await this.addOthers()
    await this.sql("vacuum analyze")
    await this.sql("checkpoint")
  }

  /** Makes this many holds due for their daily look, and no others. */
  async makeDue(count: number): Promise<void> {
    await this.sql(
      `update first_data_transaction as own
       set review_at = now() + case when place <= $1 then interval '-1 minute' else '1 day' end
       from (select id, row_number() over (order by id desc) as place from first_data_transaction) as ranked
       where ranked.id = own.id`,
      [count],
    )
    await this.sql("vacuum first_data_transaction")
  }

  async countDue(): Promise<number> {
    const due = "select count(*)::int from first_data_transaction where review_at <= now()"
    return (await this.sql(due))[0].count
  }

  private async addOthers(): Promise<void> {
    const since = new Date()
    const { payment } = await this.placeOrder({ provider: "pp_system_default" })
    await ok(this.capture(payment))
    await ok(this.refund(payment, 1))
    await this.copyRowsMade(since, this.otherOrders, [
      '"order"',
      "order_cart",
      "payment",
      "capture",
      "refund",
    ])
  }

  /** Placing the orders would take hours, so every row of one order is copied under new ids. */
  private async copyRowsMade(since: Date, copies: number, only?: string[]): Promise<void> {
    const tables: { name: string; rows: string }[] = []
    const ids: string[] = []
    for (const { name } of await this.sql(TABLES)) {
      const made = `select jsonb_agg(each)::text as rows from ${name} as each where created_at > $1`
      const [{ rows }] = await this.sql(made, [since])
      if (!rows) continue
      tables.push({ name, rows })
      for (const { id, gateway_order_id = [] } of JSON.parse(rows))
        ids.push(...[id, gateway_order_id].flat())
    }
    // Turns foreign keys off, so that the tables can come in any order.
    await this.sql("set session_replication_role = replica")
    for (const { name, rows } of tables.filter((table) => only?.includes(table.name) ?? true)) {
      // The first digits of an id are its time, which for a copy is long ago.
      const template = rows
        .replace(new RegExp(ids.join("|"), "g"), (id) => id.replace("_01", "_00") + MARK)
        .replace(TIMESTAMP, (time) => new Date(Date.parse(time) - DAY_MS).toISOString())
      await this.sql(
        `insert into ${name} select copy.* from generate_series(1, $2::int) as number,
         jsonb_populate_recordset(null::${name}, replace($1, '${MARK}', number::text)::jsonb) as copy`,
        [template, copies],
      )
    }
  }
}

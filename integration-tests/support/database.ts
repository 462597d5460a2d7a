import { randomBytes } from "node:crypto"
import { Pool } from "pg"
import type { Json } from "../../demo/http/client"
import { query, withDatabase } from "../../demo/database/sql"

export const TEMPLATE = "seeded"
export const ADMIN = { email: "admin@example.com", password: "integration-tests" }

const OWN_CONNECTION = "tests"

/** A test file's own copy of the seeded database. */
export class TestDatabase {
  readonly name = `store_${randomBytes(6).toString("hex")}`
  private readonly server = process.env.TEST_POSTGRES_URL!
  readonly url = withDatabase(this.server, this.name)
  // One connection that stays open, so that a test can look at a database that is cut off.
  private readonly pool = new Pool({
    connectionString: this.url,
    application_name: OWN_CONNECTION,
    max: 1,
    idleTimeoutMillis: 0,
  }).on("error", () => {})

  async create(): Promise<void> {
    await query(this.server, `create database ${this.name} template ${TEMPLATE}`)
    await this.sql("select 1")
  }

  async sql(text: string, params?: unknown[]): Promise<Json[]> {
    return (await this.pool.query(text, params)).rows
  }

  /** Ends the servers' connections and refuses new ones. */
  async cut(): Promise<void> {
    await this.sql("select 1")
    await query(this.server, `alter database ${this.name} allow_connections false`)
    const others = `from pg_stat_activity where datname = $1 and application_name <> $2`
    const terminate = `select pg_terminate_backend(pid) ${others}`
    while ((await query(this.server, terminate, [this.name, OWN_CONNECTION])).length > 0);
  }

  async restore(): Promise<void> {
    await query(this.server, `alter database ${this.name} allow_connections true`)
  }

  /** The tables in which any row contains this text. */
  async tablesContaining(text: string): Promise<string[]> {
    const tables = await this.sql(
      "select quote_ident(tablename) as name from pg_tables where schemaname = 'public'",
    )
    const found: string[] = []
    for (const { name } of tables) {
      const search = `select from ${name} as entry where strpos(entry::text, $1) > 0 limit 1`
      if ((await this.sql(search, [text])).length > 0) found.push(name)
    }
    return found
  }

  async drop(): Promise<void> {
    await this.pool.end()
    await query(this.server, `drop database if exists ${this.name} with (force)`)
  }
}

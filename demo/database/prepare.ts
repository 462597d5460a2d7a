import { randomBytes } from "node:crypto"
import { escapeIdentifier } from "pg"
import { simulatorOptions, type SimulatorAccount } from "../store/medusa"
import { fingerprint } from "../system/cache"
import { query, withDatabase } from "./sql"
import { runTask, type Env } from "../system/task"

const NO_SUCH_DATABASE = "3D000"

/** The files that decide which tables there are. */
export const SCHEMA_FILES = [
  "package-lock.json",
  "src/config.ts",
  "src/modules/*/migrations/*.ts",
  "src/links/**",
]

export interface Login {
  email: string
  password: string
}

interface Preparation {
  databaseUrl: string
  admin: Login
  /** Gives a new store a past, which goes through this simulator. */
  historyAt?: SimulatorAccount
  logFile: string
  report?: (step: string) => void
}

/** Creates, migrates and seeds the store's database, skipping what an earlier run finished. */
export async function prepareDatabase(preparation: Preparation): Promise<void> {
  const { databaseUrl, admin, historyAt, logFile, report } = preparation
  await createIfMissing(databaseUrl)
  await claim(databaseUrl)

  if (!(await isDone(databaseUrl, "seed"))) {
    // Whatever is here was left by an interrupted first start.
    await query(
      databaseUrl,
      "drop schema if exists public cascade; create schema public; delete from demo.done",
    )
  }
  await doOnce(databaseUrl, `migrate ${fingerprint(SCHEMA_FILES)}`, async () => {
    report?.("Migrating the database")
    await migrate(databaseUrl, logFile)
  })
  await doOnce(databaseUrl, "seed", async () => {
    report?.("Seeding the store")
    // A worker would run the scheduled jobs, whose timers cannot follow a clock that is turned back.
    const env = { ...taskEnv(databaseUrl, historyAt), MEDUSA_WORKER_MODE: "server" }
    const input = { admin, controlUrl: historyAt?.controlUrl }
    if (historyAt) await runTask("seed-with-history", { input, env, logFile })
    else await runTask("seed", { input: admin, env, logFile })
  })
}

export function migrate(databaseUrl: string, logFile: string): Promise<void> {
  return runTask("migrate", { env: taskEnv(databaseUrl), logFile })
}

function taskEnv(databaseUrl: string, simulator?: SimulatorAccount): Env {
  // No task seals a certificate, so any key will do.
  const options = {
    encryptionKey: randomBytes(32).toString("hex"),
    ...(simulator && simulatorOptions(simulator)),
  }
  return { DATABASE_URL: databaseUrl, FIRST_DATA_OPTIONS: JSON.stringify(options) }
}

/** Runs a step unless the database records that it once ran to its end. */
export async function doOnce(url: string, step: string, run: () => Promise<void>): Promise<void> {
  if (await isDone(url, step)) return
  await run()
  await query(url, "insert into demo.done values ($1)", [step])
}

export async function publishableKey(url: string): Promise<string> {
  const [key] = await query<{ token: string }>(
    url,
    `select token from api_key
     where type = 'publishable' and revoked_at is null and deleted_at is null order by created_at`,
  )
  if (!key) throw new Error("The store has no publishable API key left.")
  return key.token
}

async function isDone(url: string, step: string): Promise<boolean> {
  return (await query(url, "select from demo.done where step = $1", [step])).length > 0
}

async function createIfMissing(url: string): Promise<void> {
  try {
    await query(url, "select 1")
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException
    if (code !== NO_SUCH_DATABASE) {
      throw new Error(`The database cannot be reached: ${message || code}`, { cause: error })
    }
    const name = escapeIdentifier(decodeURIComponent(new URL(url).pathname.slice(1)))
    await query(withDatabase(url, "postgres"), `create database ${name}`)
  }
}

/** Marks an empty database as the demo's. A DATABASE_URL left in a shell may name a real store. */
async function claim(url: string): Promise<void> {
  const tables = await query<{ name: string }>(
    url,
    `select schemaname || '.' || tablename as name from pg_tables
     where schemaname not in ('pg_catalog', 'information_schema')`,
  )
  if (tables.some(({ name }) => name === "demo.done")) return
  if (tables.length > 0) {
    throw new Error(
      "DATABASE_URL names a database with tables that the demo did not make. " +
        "Name an empty or a new database, or unset DATABASE_URL.",
    )
  }
  await query(
    url,
    "create schema if not exists demo; create table demo.done (step text primary key)",
  )
}

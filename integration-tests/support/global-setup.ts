import fs from "node:fs"
import os from "node:os"
import path from "node:path"
import { buildOnce, fingerprint } from "../../demo/system/cache"
import { prepareDatabase, SCHEMA_FILES } from "../../demo/database/prepare"
import { startPostgres } from "../../demo/database/postgres"
import { withDatabase } from "../../demo/database/sql"
import { stopAllTasks } from "../../demo/system/task"
import { ADMIN, TEMPLATE } from "./database"

const TEMPLATE_FILES = [
  ...SCHEMA_FILES,
  "demo/seed/**",
  "demo/tasks/{migrate,seed}.ts",
  "integration-tests/support/database.ts",
]

/** Starts one Postgres for the run, on a copy of a cluster that holds the seeded template. */
export default async function globalSetup(): Promise<void> {
  try {
    const cached = path.join(cacheFolder(), fingerprint(TEMPLATE_FILES))
    await buildOnce(cached, buildTemplate)
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), "first-data-tests-"))
    fs.cpSync(cached, folder, { recursive: true })
    const postgres = await startPostgres({ folder, disposable: true }, path.join(folder, "log"))
    process.env.TEST_POSTGRES_URL = postgres.url
    process.env.TEST_FOLDER = folder
  } catch (error) {
    await stopAllTasks()
    throw error
  }
}

async function buildTemplate(folder: string): Promise<void> {
  console.log("\nMigrating and seeding the template database. Later runs reuse it.")
  const postgres = await startPostgres({ folder }, path.join(folder, "postgres.log"))
  await prepareDatabase({
    databaseUrl: withDatabase(postgres.url, TEMPLATE),
    admin: ADMIN,
    logFile: path.join(folder, "medusa.log"),
  })
  await postgres.stop()
}

/** Outside the repository, so that all of a user's checkouts share it. */
function cacheFolder(): string {
  const uid = process.getuid?.() ?? 0
  const folder = path.join(os.tmpdir(), `first-data-templates-${uid}`)
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 })
  if (fs.lstatSync(folder).uid !== uid) throw new Error(`${folder} belongs to another user.`)
  return folder
}

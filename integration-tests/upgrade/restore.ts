import fs from "node:fs"
import path from "node:path"
import { migrate } from "../../demo/database/prepare"
import { readCredentials } from "../../src/gateway"
import { ok, type TestStore } from "../support"
import { sealV1, type Release } from "./release"

const MIGRATIONS = path.join(__dirname, "../../src/modules/first-data/migrations")

/**
 * Puts a release's tables and rows in place of a store's own, and its gateway orders in the simulator.
 * Returns the release with the simulator's certificate for the one that was recorded.
 */
export async function restore(store: TestStore, text: string): Promise<Release> {
  const { pem, fingerprint, expiresAt } = readCredentials(fs.readFileSync(store.simulator.pemFile))
  const { certificate }: Release = JSON.parse(text)
  const release: Release = JSON.parse(
    text
      .replaceAll(certificate.fingerprint, fingerprint)
      .replaceAll(certificate.expires_at, expiresAt.toISOString()),
  )
  await restoreSchema(store, release)
  await restoreRows(store, release)
  const sealed = sealV1(pem, store.encryptionKey, `simulator/${store.simulator.storeNumber}`)
  await store.sql("update first_data_account set sealed_pem = $1, expires_at = $2", [
    sealed,
    expiresAt,
  ])

  await store.simulator.stop()
  const lines = release.journal.map((line) => `${JSON.stringify(line)}\n`)
  fs.writeFileSync(path.join(store.simulator.pemFile, "..", "journal.jsonl"), lines.join(""))
  await store.simulator.resume()
  // The journal has its clock as a lead on the real one, by which the holds would expire in time.
  await ok(store.simulator.control.post("/clock", { now: release.time }))
  return release
}

/** Runs what `medusa db:migrate` runs. */
export function upgrade(store: TestStore): Promise<void> {
  const logFile = path.join(process.env.TEST_FOLDER!, `${store.database.name}-migrate.log`)
  return migrate(store.database.url, logFile)
}

async function restoreSchema(store: TestStore, { migrations }: Release): Promise<void> {
  const ours = await store.sql(
    `select 'table ' || tablename as name from pg_tables where tablename ^@ 'first_data_'
     union select 'function ' || proname from pg_proc where proname ^@ 'first_data_'`,
  )
  for (const { name } of ours) await store.sql(`drop ${name} cascade`)
  for (const query of Object.values(migrations).flat()) await store.sql(query)

  const names = fs.readdirSync(MIGRATIONS).map((file) => path.parse(file).name)
  const later = names.filter((name) => !(name in migrations))
  await store.sql("delete from mikro_orm_migrations where name = any($1)", [later])
}

async function restoreRows(store: TestStore, { tables }: Release): Promise<void> {
  // No foreign key is checked and no trigger runs, so that the rows go in as they are.
  await store.sql("set session_replication_role = replica")
  for (const [table, [columns, ...rows]] of Object.entries(tables)) {
    const records = rows.map((row) => Object.fromEntries(columns.map((at, n) => [at, row[n]])))
    const names = columns.map((name) => `"${name}"`).join(", ")
    await store.sql(`delete from "${table}"`)
    await store.sql(
      `insert into "${table}" (${names})
       select ${names} from json_populate_recordset(null::"${table}", $1)`,
      [JSON.stringify(records)],
    )
  }
  await store.sql("reset session_replication_role")
  await store.sql(`select setval('order_display_id_seq', max(display_id)) from "order"`)
}

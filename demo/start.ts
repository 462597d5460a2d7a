// `npm start`: runs the demo store, with its database and the simulator, until it is stopped.
import fs from "node:fs"
import path from "node:path"
import { startSimulator, type Simulator } from "../src/simulator"
import { ADMIN_PATH, buildAdmin } from "./store/admin"
import { doOnce, prepareDatabase, publishableKey } from "./database/prepare"
import { ok } from "./http/client"
import { StoreApi } from "./http/store-api"
import { tryLock } from "./system/lock"
import { simulatorOptions, startMedusa } from "./store/medusa"
import { freePort } from "./system/ports"
import { startPostgres } from "./database/postgres"
import { sampleCheckout } from "./store/sample"
import { withDatabase } from "./database/sql"
import { describeDemo, FOLDER, readDescription, removeDescription, secrets } from "./store/state"
import type { Description } from "./store/state"
import { stopAllTasks } from "./system/task"

// Fixed, so that it still opens a DATABASE_URL store after the demo's folder is deleted.
const ADMIN = { email: "admin@example.com", password: "first-data-demo" }
const PORTS = { medusa: 9000, gateway: 1129, control: 1130 }

const inFolder = (name: string): string => path.join(FOLDER, name)
const MEDUSA_LOG = inFolder("medusa.log")

let simulator: Simulator | undefined
let stopping = false

function report(step: string): void {
  console.log(`${`${Math.round(process.uptime())} s`.padStart(6)}  ${step}`)
}

async function main(): Promise<void> {
  const port = medusaPort()
  fs.mkdirSync(FOLDER, { recursive: true, mode: 0o700 })
  if (!(await tryLock(fs.realpathSync(FOLDER)))) {
    const url = readDescription()?.backendUrl
    throw new Error(
      `The demo is already ${url ? `running at ${url}` : "starting"}. Stop that one first.`,
    )
  }
  removeDescription()
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => void stop())
  await start(port).catch(stop)
}

async function start(port: number): Promise<void> {
  const { secret, encryptionKey } = secrets()
  const databaseUrl = givenDatabase() ?? (await embeddedDatabase())

  report("Starting the simulator")
  simulator = await startSimulator({
    dir: inFolder("simulator"),
    port: await freePort(PORTS.gateway),
    controlPort: await freePort(PORTS.control),
    behaviour: { duplicateLockoutMinutes: 0 },
  })
  const { close: _close, ...account } = simulator

  const [adminBuild] = await Promise.all([
    buildAdmin(inFolder("admin.log"), report),
    prepareDatabase({ databaseUrl, admin: ADMIN, historyAt: account, logFile: MEDUSA_LOG, report }),
  ])

  report("Starting Medusa")
  const pluginOptions = { encryptionKey, ...simulatorOptions(account) }
  const options = { databaseUrl, secret, pluginOptions, port, adminBuild, logFile: MEDUSA_LOG }
  const medusa = await startMedusa(options)
  stopWith(medusa.exited, "Medusa", MEDUSA_LOG)
  if (port && !medusa.url.endsWith(`:${port}`)) report(`Port ${port} is in use: using another`)

  const demo: Description = {
    backendUrl: medusa.url,
    publishableKey: await publishableKey(databaseUrl),
    admin: ADMIN,
    databaseUrl,
    simulator: account,
  }
  await doOnce(databaseUrl, "sample checkout", async () => {
    report("Running a sample checkout")
    console.log(`\n${await sampleCheckout(demo)}`)
  })
  await testConnections(demo).catch((error: Error) =>
    report(`No connection test: ${error.message}`),
  )
  if (stopping) return
  describeDemo(demo)
  console.log(welcome(demo))
}

/** The checklist counts no step as done before a test. Whatever the settings say, only the simulator is asked. */
async function testConnections(demo: Description): Promise<void> {
  const { admin } = await new StoreApi().connect({ ...demo, url: demo.backendUrl })
  for (const gateway of ["global_gateway", "clover"]) {
    const test = { environment: "simulator", gateway }
    await ok(admin.post("/admin/first-data/settings/test-connection", test))
  }
}

function medusaPort(): number {
  const port = process.env.PORT?.trim() || String(PORTS.medusa)
  if (/^\d+$/.test(port) && Number(port) <= 65535) return Number(port)
  throw new Error(`PORT must be a number from 0 to 65535, not "${port}".`)
}

function givenDatabase(): string | undefined {
  const url = process.env.DATABASE_URL?.trim()
  if (!url) return undefined
  if (!/^postgres(ql)?:\/\//.test(url)) {
    throw new Error("DATABASE_URL must look like postgres://user:password@host:5432/database.")
  }
  report("Using the database in DATABASE_URL")
  return url
}

async function embeddedDatabase(): Promise<string> {
  report("Starting Postgres")
  const logFile = inFolder("postgres.log")
  const postgres = await startPostgres({ folder: inFolder("postgres") }, logFile)
  stopWith(postgres.exited, "Postgres", logFile)
  return withDatabase(postgres.url, "demo")
}

function welcome({ backendUrl, admin, simulator }: Description): string {
  return `
The demo store is running. Ctrl-C stops it.

  Shop       ${backendUrl}/shop
  Admin      ${backendUrl}${ADMIN_PATH}
  Login      ${admin.email}
  Password   ${admin.password}
  Simulator  ${simulator.controlUrl}/transactions
  Log        ${MEDUSA_LOG}

Card 4111 1111 1111 1111 is approved, and 4000 0000 0000 0002 is declined. No real money moves.`
}

function stopWith(exited: Promise<void>, name: string, logFile: string): void {
  void exited.then(() => stop(new Error(`${name} has stopped. See ${logFile}.`)))
}

/** The first call decides: stopping makes the steps under way fail, which is no news. */
async function stop(failure?: Error): Promise<void> {
  if (stopping) return
  stopping = true
  if (failure) console.error(failure.message)
  else console.log("\nStopping. The store's data is kept for the next start.")
  removeDescription()
  // The simulator goes last, because Medusa may still be waiting for its answers.
  await stopAllTasks()
  await simulator?.close()
  process.exit(failure ? 1 : 0)
}

// A closed terminal or pipe must not cut the stopping short.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {})

main().catch((error: Error) => {
  console.error(error.message)
  process.exit(1)
})

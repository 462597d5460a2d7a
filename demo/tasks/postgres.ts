// Runs Postgres. This process stands between it and the parent, to stop it when the parent dies.
import type { ChildProcess } from "node:child_process"
import { randomBytes } from "node:crypto"
import { once } from "node:events"
import fs from "node:fs"
import path from "node:path"
import { setTimeout as sleep } from "node:timers/promises"
import { freePort, LOOPBACK } from "../system/ports"
import type { PostgresOptions } from "../database/postgres"
import { postgresPrograms, type RunProgram } from "../database/postgres-programs"
import { query } from "../database/sql"

const NOT_ACCEPTING_YET = "57P03"

const NOT_DURABLE = {
  fsync: false,
  synchronous_commit: false,
  full_page_writes: false,
  wal_level: "minimal",
  max_wal_senders: 0,
}

let child: ChildProcess | undefined

export default async function postgres({ folder, disposable }: PostgresOptions): Promise<string> {
  process.on("SIGTERM", () => {
    // SIGINT is Postgres's fast, clean shutdown.
    if (!child?.kill("SIGINT")) process.exit()
  })
  if (disposable) process.once("exit", () => fs.rmSync(folder, { recursive: true, force: true }))

  const run = postgresPrograms()
  const data = path.join(folder, "data")
  const passwordFile = path.join(folder, "password")
  if (!fs.existsSync(data)) await createCluster(run, data, passwordFile)
  const password = fs.readFileSync(passwordFile, "utf8")
  const urlOf = (port: number): string =>
    `postgres://postgres:${password}@${LOOPBACK}:${port}/postgres`
  await clearEarlierRun(path.join(data, "postmaster.pid"), urlOf)

  const port = await freePort()
  const settings = {
    port,
    listen_addresses: LOOPBACK,
    unix_socket_directories: "",
    max_connections: 200,
    ...(disposable && NOT_DURABLE),
  }
  fs.chmodSync(data, 0o700)
  const flags = Object.entries(settings).map(([name, value]) => `--${name}=${value}`)
  child = run("postgres", data, (here) => ["-D", here, ...flags])
  child.once("exit", (code) => process.exit(code ?? 1))
  while ((await probe(urlOf(port))) !== "ready") await sleep(100)
  return urlOf(port)
}

/** Works in a draft folder, so that an interrupted run leaves no half-made cluster. */
async function createCluster(run: RunProgram, data: string, passwordFile: string): Promise<void> {
  const draft = `${data}.draft`
  const password = randomBytes(16).toString("hex")
  fs.rmSync(draft, { recursive: true, force: true })
  fs.mkdirSync(path.join(draft, "data"), { recursive: true, mode: 0o700 })
  for (const file of [passwordFile, path.join(draft, "password")]) {
    fs.writeFileSync(file, password, { mode: 0o600 })
  }
  const options = ["--username=postgres", "--auth=scram-sha-256", "--encoding=UTF8", "--no-sync"]
  child = run("initdb", draft, (here) => [...options, "--pwfile=password", `--pgdata=${here}/data`])
  const [code] = await once(child, "exit")
  if (code !== 0) throw new Error("initdb could not create the database's files.")
  fs.renameSync(path.join(draft, "data"), data)
  fs.rmSync(draft, { recursive: true })
}

/**
 * After a kill, the pid file may name a Postgres that still runs, or a process that has nothing to
 * do with it. Only a server that takes our password is ours to stop.
 */
async function clearEarlierRun(pidFile: string, urlOf: (port: number) => string): Promise<void> {
  let signalled = false
  while (fs.existsSync(pidFile)) {
    const [pid, , , port] = fs.readFileSync(pidFile, "utf8").split("\n").map(Number)
    const state = pid && port ? await probe(urlOf(port)) : "absent"
    if (state === "absent") return fs.rmSync(pidFile, { force: true })
    if (state === "ready" && pid && !signalled) signalled = process.kill(pid, "SIGINT")
    await sleep(100)
  }
}

function probe(url: string): Promise<"ready" | "busy" | "absent"> {
  return query(url, "select 1").then(
    () => "ready",
    (error: { code?: string }) => (error.code === NOT_ACCEPTING_YET ? "busy" : "absent"),
  )
}

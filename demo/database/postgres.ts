import fs from "node:fs"
import { startTask } from "../system/task"

export interface PostgresOptions {
  /** Holds the cluster, which is created on first use. */
  folder: string
  /** The folder is deleted when Postgres stops, so nothing is flushed to disk. */
  disposable?: boolean
}

export interface Postgres {
  /** The superuser's connection to the `postgres` database. */
  url: string
  exited: Promise<void>
  stop(): Promise<void>
}

/** Starts Postgres on a free loopback port. */
export async function startPostgres(options: PostgresOptions, logFile: string): Promise<Postgres> {
  fs.mkdirSync(options.folder, { recursive: true, mode: 0o700 })
  const { result, exited, stop } = startTask<string>("postgres", { input: options, logFile })
  return { url: await result, exited, stop }
}

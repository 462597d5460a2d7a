import fs from "node:fs"
import { startTask, type Env, type Task } from "./task"

export interface MedusaOptions {
  databaseUrl: string
  redisUrl?: string
  /** Signs logins and cookies. */
  secret: string
  pluginOptions: object
  /** Used if it is free. */
  port?: number
  /** The folder of the built admin. Without it, only the API is served. */
  adminBuild?: string
  env?: Env
  logFile: string
}

export type Medusa = Omit<Task<string>, "result"> & { url: string }

/** Starts a Medusa server on loopback and waits until it answers. */
export async function startMedusa(options: MedusaOptions): Promise<Medusa> {
  const { result, ...task } = startTask<string>("serve", {
    input: { port: options.port, adminBuild: options.adminBuild },
    logFile: options.logFile,
    env: {
      DATABASE_URL: options.databaseUrl,
      REDIS_URL: options.redisUrl,
      JWT_SECRET: options.secret,
      COOKIE_SECRET: options.secret,
      FIRST_DATA_OPTIONS: JSON.stringify(options.pluginOptions),
      ...options.env,
    },
  })
  return { ...task, url: await result }
}

export interface SimulatorAccount {
  url: string
  controlUrl: string
  storeNumber: string
  pemFile: string
  caFile: string
}

/** The plugin options that connect a store to a simulator. */
export function simulatorOptions({ url, storeNumber, pemFile, caFile }: SimulatorAccount) {
  return {
    simulator: { url, ca: fs.readFileSync(caFile, "utf8") },
    environment: "simulator",
    storeNumber,
    pem: fs.readFileSync(pemFile, "utf8"),
    settings: { trading_name: "First Data Demo", support_phone: "512-555-0199" },
  }
}

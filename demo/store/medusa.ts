import fs from "node:fs"
import { startTask, type Env, type Task } from "../system/task"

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
  clover: { url: string; publicToken: string; privateToken: string; merchantId: string }
}

/** The rule files are copies of those that the simulator starts with. */
export const DEMO_SETTINGS = {
  trading_name: "First Data Demo",
  support_phone: "512-555-0199",
  carriers: [
    { number: 1, name: "Ground" },
    { number: 2, name: "Overnight" },
  ],
  store_weight_unit: "g",
  file_weight_unit: "lb",
  shipping_file: [
    "zone type::3::1-5,6-20,21+",
    "remote::US::AK,HI::1::15,25,45",
    "ground::US::1::6.50,11,19",
    "overnight::US::2::24,38,60",
  ].join("\n"),
  fulltax: "fulltax: TX 8.25, AL 7.00, FL 7.00, NY 8.875, UT mun",
  shipping_untaxed_states: ["TX", "AL", "FL", "NY", "UT"],
}

/** The plugin options that connect a store to a simulator. */
export function simulatorOptions({ url, storeNumber, pemFile, caFile, clover }: SimulatorAccount) {
  const ca = fs.readFileSync(caFile, "utf8")
  const { url: cloverUrl, ...tokens } = clover
  return {
    simulator: { url, ca },
    clover: { ...tokens, endpoint: { url: cloverUrl, ca } },
    environment: "simulator",
    storeNumber,
    pem: fs.readFileSync(pemFile, "utf8"),
    settings: DEMO_SETTINGS,
  }
}

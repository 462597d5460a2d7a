import { randomBytes } from "node:crypto"
import fs from "node:fs"
import path from "node:path"
import type { Login } from "../database/prepare"
import type { SimulatorAccount } from "./medusa"
import { ROOT } from "../system/root"

/** Where the demo keeps everything. Deleting it starts the demo afresh. */
export const FOLDER = path.resolve(process.env.FIRST_DATA_DEMO_DIR || path.join(ROOT, ".demo"))

const DESCRIPTION = path.join(FOLDER, "demo.json")
const SECRETS = path.join(FOLDER, "secrets.json")

/** What demo.json holds. The file is there only while the store is ready. */
export interface Description {
  backendUrl: string
  publishableKey: string
  admin: Login
  databaseUrl: string
  simulator: SimulatorAccount
}

export function describeDemo(description: Description): void {
  writeJson(DESCRIPTION, description)
}

export function readDescription(): Description | null {
  return readJson<Description>(DESCRIPTION)
}

export function removeDescription(): void {
  fs.rmSync(DESCRIPTION, { force: true })
}

interface Secrets {
  /** Signs logins and cookies. */
  secret: string
  encryptionKey: string
}

/** Made once, so that logins and saved certificates outlast a restart. */
export function secrets(): Secrets {
  const random = (): string => randomBytes(32).toString("hex")
  if (!fs.existsSync(SECRETS)) writeJson(SECRETS, { secret: random(), encryptionKey: random() })
  return readJson<Secrets>(SECRETS)!
}

function readJson<Value>(file: string): Value | null {
  if (!fs.existsSync(file)) return null
  try {
    return JSON.parse(fs.readFileSync(file, "utf8")) as Value
  } catch (cause) {
    throw new Error(`${file} is damaged. Delete it to have a new one made.`, { cause })
  }
}

/** Renamed into place, so that nobody reads half a file. */
function writeJson(file: string, value: object): void {
  fs.writeFileSync(`${file}.new`, `${JSON.stringify(value, null, 2)}\n`, { mode: 0o600 })
  fs.renameSync(`${file}.new`, file)
}

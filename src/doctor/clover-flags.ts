import { CLOVER_HOSTS, type CloverClientOptions } from "../clover"
import { isLoopback } from "../clover/hosts"
import { milliseconds, parseFlags, readFile } from "./flags"

export interface CloverPlan {
  connection: CloverClientOptions
  publicToken: string
  merchantId?: string
  /** Only the sandbox and a simulator get charges: any other address may lead to production. */
  makesCharges: boolean
  earlierCharge?: string
}

const TEXT = { type: "string" } as const
const OPTIONS = {
  clover: { type: "boolean" },
  "public-token": TEXT,
  "merchant-id": TEXT,
  url: TEXT,
  ca: TEXT,
  "test-mode": { type: "boolean" },
  "earlier-charge": TEXT,
  timeout: TEXT,
  help: { type: "boolean", short: "h" },
} as const

/** Gives null for `--help`. */
export function readCloverFlags(args: string[], env: NodeJS.ProcessEnv): CloverPlan | null {
  const flags = parseFlags(args, OPTIONS)
  if (flags.help) return null
  const privateToken = env.CLOVER_PRIVATE_TOKEN?.trim()
  const publicToken = flags["public-token"]?.trim()
  if (!privateToken || !publicToken) {
    throw new Error("Both --public-token and the variable CLOVER_PRIVATE_TOKEN are needed.")
  }
  const { url: address = "sandbox", ca, timeout, "earlier-charge": earlierCharge } = flags
  const name = address.trim().toLowerCase()
  const url = URL.parse(
    name === "sandbox" || name === "production" ? CLOVER_HOSTS[name].api : address,
  )
  if (!url) throw new Error("--url must be sandbox, production or an address.")
  if (earlierCharge !== undefined && !/^[A-Z\d]{13}$/.test(earlierCharge)) {
    throw new Error("--earlier-charge takes the id that an earlier report named.")
  }
  return {
    connection: {
      privateToken,
      url: url.href,
      ca: ca === undefined ? undefined : readFile("--ca", ca).toString(),
      timeoutMs: timeout === undefined ? undefined : milliseconds(timeout),
    },
    publicToken,
    merchantId: flags["merchant-id"],
    makesCharges:
      !flags["test-mode"] && (url.origin === CLOVER_HOSTS.sandbox.api || isLoopback(url)),
    earlierCharge,
  }
}

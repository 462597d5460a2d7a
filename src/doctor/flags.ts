import fs from "node:fs"
import { parseArgs, type ParseArgsOptionsConfig } from "node:util"
import { ENDPOINTS, type GatewayClientOptions } from "../gateway"
import { parseShippingFile, type ShippingRules } from "../rates"
import { readNumber } from "../typed-numbers"

export const HELP = `Usage: first-data-doctor --store-number N --pem FILE [options]
       first-data-doctor --clover --public-token TOKEN [options]

Tries each operation of the First Data Global Gateway with a test card, and reports what worked
and how the gateway behaves where its manual is silent. The report holds nothing secret.

  --store-number N      Your store number
  --pem FILE            Your certificate and key, as PEM or PKCS#12.
                        Put its passphrase, if it has one, in FIRST_DATA_PASSPHRASE
  --url ENDPOINT        staging (the default), production, or an https address
  --ca FILE             The authority to trust for that address, in place of Node's own
  --test-mode           Has the gateway approve everything and book nothing. Production needs it
  --shipping-file FILE  A copy of the shipping file that First Data has loaded for you
  --settled-order ID    An order that an earlier run named, once its batch has closed
  --timeout SECONDS     How long to wait for each answer (default: 70)
  -h, --help            Print this text

With --clover it does the same for a Clover account, whose private token it reads from
CLOVER_PRIVATE_TOKEN. It takes --ca and --timeout, and:

  --public-token TOKEN  Your public token
  --merchant-id ID      Your merchant ID, of which only the form is checked
  --url ENDPOINT        sandbox (the default), production, or an address.
                        Charges are made only in the sandbox and on this machine
  --test-mode           Only tests the connection and the tokens, as in production
  --earlier-charge ID   The authorization that an earlier run named`

const MAX_FILE_BYTES = 256 * 1024

export interface ExaminationPlan {
  connection: GatewayClientOptions
  shippingRules?: ShippingRules
  settledOrder?: string
}

/** Gives null for `--help`. No message repeats a value: it may be a key put in the wrong place. */
export function readFlags(args: string[], env: NodeJS.ProcessEnv): ExaminationPlan | null {
  const flags = parseFlags(args, OPTIONS)
  if (flags.help) return null
  const storeNumber = flags["store-number"]?.replace(/\s/g, "")
  if (!storeNumber || !flags.pem) throw new Error("Both --store-number and --pem are needed.")
  const url = endpoint(flags.url ?? "staging")
  if (isProduction(url) && !flags["test-mode"]) {
    throw new Error(
      "That is First Data's production gateway, where these transactions would be real. " +
        "Add --test-mode, or use a staging account.",
    )
  }
  const { ca, timeout, "shipping-file": shippingFile, "settled-order": settledOrder } = flags
  if (settledOrder !== undefined && !/^doctor-[\w-]{1,90}$/.test(settledOrder)) {
    throw new Error('--settled-order takes an id from an earlier report, starting with "doctor-".')
  }
  return {
    connection: {
      storeNumber,
      url: url.href,
      pem: readFile("--pem", flags.pem),
      passphrase: env.FIRST_DATA_PASSPHRASE,
      ca: ca === undefined ? undefined : readFile("--ca", ca),
      mode: flags["test-mode"] ? "good" : "live",
      timeoutMs: timeout === undefined ? undefined : milliseconds(timeout),
    },
    shippingRules: shippingFile === undefined ? undefined : readRules(shippingFile),
    settledOrder,
  }
}

const TEXT = { type: "string" } as const
const OPTIONS = {
  "store-number": TEXT,
  pem: TEXT,
  url: TEXT,
  ca: TEXT,
  "test-mode": { type: "boolean" },
  "shipping-file": TEXT,
  "settled-order": TEXT,
  timeout: TEXT,
  help: { type: "boolean", short: "h" },
} as const

export function parseFlags<Options extends ParseArgsOptionsConfig>(
  args: string[],
  options: Options,
): ReturnType<typeof parseArgs<{ args: string[]; options: Options }>>["values"] {
  try {
    return parseArgs({ args, options }).values
  } catch (cause) {
    const [flag] = /(?<=')--[a-z-]{1,20}(?=[' ])/.exec((cause as Error).message) ?? []
    const problem = !flag
      ? "Each value needs its option before it."
      : flag.slice(2) in options
        ? `The value of ${flag} is missing or out of place.`
        : `There is no option ${flag}.`
    throw new Error(problem, { cause })
  }
}

function endpoint(text: string): URL {
  const name = text.trim().toLowerCase()
  const url = URL.parse(name === "staging" || name === "production" ? ENDPOINTS[name] : text)
  if (url?.protocol === "https:") return url
  throw new Error("--url must be staging, production or an https address.")
}

/** Every host of First Data's but the staging one, however it is spelled. */
function isProduction({ hostname }: URL): boolean {
  const host = hostname.replace(/\.+$/, "")
  return /(^|\.)linkpt\.net$/.test(host) && host !== new URL(ENDPOINTS.staging).hostname
}

export function milliseconds(seconds: string): number {
  const value = Math.round(Number(readNumber(seconds, { decimals: 3 }).value) * 1000)
  if (value >= 1 && value <= 600_000) return value
  throw new Error("--timeout must be a number of seconds, above 0 and up to 600.")
}

export function readFile(flag: string, file: string): Buffer {
  try {
    if (fs.statSync(file).size <= MAX_FILE_BYTES) return fs.readFileSync(file)
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException
    throw new Error(`${flag} does not name a file that can be read (${code}).`, { cause })
  }
  throw new Error(`The file of ${flag} is larger than ${MAX_FILE_BYTES / 1024} KB.`)
}

function readRules(file: string): ShippingRules {
  const parsed = parseShippingFile(readFile("--shipping-file", file))
  if (parsed.ok) return parsed.rules
  const causes = parsed.problems.map(({ line, message }) => `line ${line}: ${message}`)
  throw new Error(`The shipping file cannot be used:\n${causes.join("\n")}`)
}

import { MedusaError } from "@medusajs/framework/utils"
import proxyAddr from "proxy-addr"
import { z } from "zod"
import {
  cloverTokenSchema,
  DEFAULT_SETTINGS,
  ENVIRONMENTS,
  merchantIdSchema,
  settingsSchema,
  storeNumberSchema,
} from "./settings/schema"
import type { Environment } from "./settings/schema"

/** An unset environment variable arrives as undefined or as an empty string. */
function optional<T extends z.ZodType>(schema: T): z.ZodType<z.output<T> | undefined> {
  return z.preprocess((value) => (value === "" ? undefined : value), schema.optional())
}

const proxy = z.string().refine((address) => {
  try {
    return Boolean(proxyAddr.compile(address))
  } catch {
    return false
  }
}, "must be an IP address, a range such as 10.0.0.0/8, or loopback, linklocal or uniquelocal")

const MAX_TIMEOUT_MS = 80_000

const optionsSchema = z.strictObject({
  encryptionKey: optional(z.string().min(16, "must be at least 16 characters")),
  previousEncryptionKeys: z.array(z.string()).default([]),
  simulator: optional(z.strictObject({ url: z.url({ protocol: /^https$/ }), ca: z.string() })),
  clover: optional(
    z.strictObject({
      publicToken: optional(cloverTokenSchema),
      privateToken: optional(cloverTokenSchema),
      merchantId: optional(merchantIdSchema),
      endpoint: optional(
        z.strictObject({ url: z.url({ protocol: /^https?$/ }), ca: optional(z.string()) }),
      ),
    }),
  ),
  environment: optional(z.enum(ENVIRONMENTS)),
  storeNumber: optional(storeNumberSchema),
  pem: optional(z.union([z.string(), z.instanceof(Uint8Array)])),
  passphrase: optional(z.string()),
  // No setting: a stolen admin login must not be able to send customers' cards to another page.
  subscriptionPageUrl: optional(z.url({ protocol: /^https?$/ })),
  settings: settingsSchema.omit({ environment: true }).partial().default({}),
  // The gateway waits 60 s for its processor. The limit leaves time for a Void in the cart's lock.
  timeoutMs: z.int().min(100).max(MAX_TIMEOUT_MS).default(70_000),
  trustedProxies: z.union([z.int().min(0), z.array(proxy)]).default(0),
})

export type Options = z.output<typeof optionsSchema>

/** What a store passes to `withFirstData()`. */
export interface FirstDataOptions {
  /** Seals certificates saved in the admin panel, and signs subscriptions' links. At least 16 characters. */
  encryptionKey?: string
  /** Keys that were in use before, while certificates sealed or links signed under them remain. */
  previousEncryptionKeys?: string[]
  /** Adds the simulator to the environments that the admin panel offers. `ca` is PEM text. */
  simulator?: { url: string; ca: string }
  /** A Clover account. `endpoint` is the simulator's stand-in for Clover. */
  clover?: {
    publicToken?: string
    privateToken?: string
    merchantId?: string
    endpoint?: { url: string; ca?: string }
  }
  /** The environment to start in, and the one that `storeNumber`, `pem` and `clover` belong to. */
  environment?: (typeof ENVIRONMENTS)[number]
  storeNumber?: string
  /** The store's certificate and key, as PEM or PKCS#12. */
  pem?: string | Uint8Array
  passphrase?: string
  /** The storefront's page with `<first-data-subscriptions>`, to which the events' links lead. */
  subscriptionPageUrl?: string
  /** Defaults for the settings of the admin panel. */
  settings?: Partial<Omit<z.input<typeof settingsSchema>, "environment">>
  /** How long to wait for the gateway to answer a call that moves money. */
  timeoutMs?: number
  /** How many proxies stand before Medusa, or their addresses and ranges. */
  trustedProxies?: number | string[]
}

export function parseOptions(options: FirstDataOptions): Options {
  // Medusa's loader adds its database connection to a module's options.
  const { database: _database, ...own } = options as FirstDataOptions & { database?: unknown }
  const parsed = optionsSchema.safeParse(own)
  if (parsed.success) return parsed.data
  const problems = parsed.error.issues.map(({ path, message }) =>
    path.length ? `${path.join(".")}: ${message}` : message,
  )
  throw new MedusaError(
    MedusaError.Types.INVALID_ARGUMENT,
    `The options of withFirstData() are not valid. ${problems.join("; ")}`,
  )
}

/** The environment that the options start in, and that their accounts belong to. */
export function defaultEnvironmentOf({ environment, simulator, clover }: Options): Environment {
  return environment ?? (simulator || clover?.endpoint ? "simulator" : DEFAULT_SETTINGS.environment)
}

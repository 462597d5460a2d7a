import { X509Certificate } from "node:crypto"
import { isIP } from "node:net"
import { z } from "zod"
import type { CallOptions } from "../gateway"
import type { Amount } from "../gateway/requests"
import { field, identifier, matching, oneOf, optional } from "../gateway/input"
import { positiveAmount, wholeNumber } from "../gateway/input"
import { isLoopback } from "./hosts"
import type { Throttle } from "./throttle"

export interface CloverClientOptions extends CallOptions {
  privateToken: string
  /** An `api` of `CLOVER_HOSTS`, or a simulator's address. */
  url: string
  /** Certificates to trust in place of Node's own, as PEM. */
  ca?: string | Uint8Array | null
  /** Replaces the client's own, which knows nothing of other clients with the same token. */
  throttle?: Throttle
}

export interface ChargeInput {
  amount: Amount
  /** From the hosted fields. It works once. */
  token: string
  /** The address of whoever typed the card. */
  ip: string
  /** Who typed it: the shopper (the default) or the merchant. */
  ecomind?: "ecom" | "moto"
  /** Becomes the description and, if it is at most 12 letters and digits, the invoice number. */
  reference?: string | null
}
export type CaptureInput = { chargeId: string; amount: Amount; ip: string }
export type RefundInput = { chargeId: string; amount: Amount }

/** How the charge was made, and for how much. With these, far fewer states are unclear. */
type OriginalRequest = { kind?: "authorization" | "sale"; amount?: Amount | null }
export type ChargeQuery = OriginalRequest & { chargeId: string }
export type ChargeSearch = OriginalRequest & {
  token: string
  from: Date | number
  to: Date | number
}

const MAX_CENTS = 99_999_999

const amount = positiveAmount.refine((cents) => cents <= MAX_CENTS, "must be at most 999999.99")
const chargeId = matching(/^[\w-]{1,64}$/, "must be the id of a Clover charge")
const token = matching(/^clv_[\w-]{1,124}$/, 'must be a Clover token, which starts with "clv_"')
const apiToken = matching(/^[!-~]{1,512}$/, "must be a token from Clover's dashboard")
const ip = field("must be an IP address", (text) =>
  isIP(text) ? text.replace(/^::ffff:(?=\d+\.)|%.*/gi, "") : null,
)
const time = z.preprocess(
  (value) => (Object.prototype.toString.call(value) === "[object Date]" ? Number(value) : value),
  wholeNumber(1000, 2 ** 48, "must be a Date, or milliseconds since 1970"),
)
const original = { kind: optional(oneOf(["authorization", "sale"])), amount: optional(amount) }

const ca = z.unknown().transform((value, context) => {
  try {
    const pem = Buffer.from(value as string).toString()
    if (pem.includes("-----BEGIN") && new X509Certificate(pem)) return pem
  } catch {
    // Node itself takes any text, a file's name included, and then trusts no server at all.
  }
  context.addIssue({ code: "custom", message: "must be the text of one or more PEM certificates" })
  return z.NEVER
})

export const callOptions = z.object({ timeoutMs: optional(wholeNumber(1, 2 ** 31 - 1)) })

export const clientOptions = callOptions.extend({
  privateToken: apiToken,
  url: field("must be an https address, or an http one on this machine", (text) => {
    const url = URL.parse(text)
    if (!url || url.username || url.password) return null
    return url.protocol === "https:" || (url.protocol === "http:" && isLoopback(url)) ? url : null
  }),
  ca: optional(ca),
  throttle: z
    .custom<Throttle>((value) => typeof value === "function", "must be a function")
    .optional(),
})

export const payment = z.object({
  amount,
  token,
  ip,
  ecomind: optional(oneOf(["ecom", "moto"])),
  reference: optional(identifier(255)),
})
export const capture = z.object({ chargeId, amount, ip })
export const refund = z.object({ chargeId, amount })
export const voiding = z.object({
  chargeId,
  amount: z.undefined("must be left out, because a void takes back everything").optional(),
})
export const chargeQuery = z.object({ chargeId, ...original })
export const chargeSearch = z
  .object({ token, from: time, to: time, ...original })
  .refine(({ from, to }) => from <= to, { path: ["to"], message: "must not be before from" })
export const account = z.object({
  publicToken: optional(apiToken),
  merchantId: optional(identifier(128)),
})

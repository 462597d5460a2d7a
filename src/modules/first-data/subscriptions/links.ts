import { createHmac, scryptSync, timingSafeEqual } from "node:crypto"
import type { ConfigModule } from "@medusajs/framework/types"
import type { Options } from "../options"

/** Opens one subscription without a login. */
export interface SubscriptionLink {
  /** Null when neither `subscriptionPageUrl` nor Medusa's `admin.backendUrl` is set. */
  url: string | null
  token: string
}

/** Who a link is for. It stops working when the first order gets another customer or email. */
export interface LinkHolder {
  customer_id: string | null
  email: string | null
}

const TOKEN = /^(\w{1,64})\.[\da-f]{32}$/

/** The subscription that a token claims to be for. Only `isValid` says that it is. */
export function subscriptionIdIn(token: string): string | undefined {
  return TOKEN.exec(token)?.[1]
}

/** Signs and checks the links in subscriptions' events. Nothing of them is stored. */
export class SubscriptionLinks {
  readonly #phrases: string[]
  readonly #keys = new Map<string, Buffer>()
  readonly #pageUrl: string | undefined
  readonly #backendUrl: string | undefined

  constructor(options: Options, { projectConfig, admin }: ConfigModule) {
    // The first signs. Medusa's secret does for a store that has no key, and can forge logins anyway.
    const phrases = [
      options.encryptionKey,
      projectConfig?.http?.jwtSecret?.toString(),
      ...options.previousEncryptionKeys,
    ]
    this.#phrases = phrases.flatMap((phrase) => phrase || [])
    this.#pageUrl = options.subscriptionPageUrl
    this.#backendUrl = /^https?:\/\/.*[^/]/.exec(admin?.backendUrl ?? "")?.[0]
  }

  /** The token is in the fragment, which reaches no server's log and no Referer header. */
  to(id: string, holder: LinkHolder): SubscriptionLink | null {
    const [phrase] = this.#phrases
    if (!phrase) return null
    const token = this.#sign(phrase, id, holder)
    const page =
      this.#pageUrl ?? (this.#backendUrl && `${this.#backendUrl}/first-data/subscriptions/${id}`)
    if (!page) return { url: null, token }
    // A page may keep its own route in the fragment.
    const url = new URL(page)
    const separator = url.hash.includes("?") ? "&" : url.hash && "?"
    url.hash += `${separator}first-data-link=${token}`
    return { url: url.href, token }
  }

  isValid(token: string, holder: LinkHolder): boolean {
    const id = subscriptionIdIn(token)
    if (!id) return false
    return this.#phrases.some((phrase) =>
      timingSafeEqual(Buffer.from(token), Buffer.from(this.#sign(phrase, id, holder))),
    )
  }

  #sign(phrase: string, id: string, { customer_id, email }: LinkHolder): string {
    // Stretched, because any link lets its holder test guesses at the phrase.
    const key = this.#keys.get(phrase) ?? scryptSync(phrase, "first-data subscription link", 32)
    this.#keys.set(phrase, key)
    const signed = JSON.stringify([id, customer_id, email?.toLowerCase()])
    return `${id}.${createHmac("sha256", key).update(signed).digest("hex").slice(0, 32)}`
  }
}

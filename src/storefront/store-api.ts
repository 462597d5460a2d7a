import { MESSAGES, type Messages } from "./messages"
import type { Billing, CheckConsent, Checkout, Payable, Problem, Store } from "./types"

const TIMEOUT_MS = 20_000
/** These say nothing of what became of the request: a proxy gave up, or another one is running. */
const INCONCLUSIVE = [408, 409]
/** Any other code is the plugin's or the store's own, and comes with words for a shopper. */
const MEDUSA_CODES = ["insufficient_inventory", "invalid_request_error", "cart_incompatible_state"]

/** The store's refusal, or with the code "network" the lack of a usable answer. */
export class StoreError extends Error implements Problem {
  override name = "StoreError"

  constructor(
    readonly code: string,
    message: string,
    readonly field?: string,
  ) {
    super(message)
  }
}

export interface ErrorBody {
  type?: string
  code?: string
  message?: string
  errors?: { field: string }[]
}

export function refusalOf({ type, code, message = "", errors }: ErrorBody): StoreError {
  // Medusa drops a decline's code when it completes a cart, so no decline has one of its own.
  if (type === "payment_authorization_error") return new StoreError("declined", message)
  if (code && !MEDUSA_CODES.includes(code)) {
    return new StoreError(code, message, errors?.[0]?.field.replace(/^first_data\./, ""))
  }
  // These are Medusa's words for a developer, about keys, sessions and shipping profiles.
  console.error(`First Data: the store refused a request. ${message}`)
  const name = code ?? type ?? "refused"
  return new StoreError(name, (MESSAGES as Messages)[`error.${name}`] ?? MESSAGES["error.refused"])
}

/** A GET, or with a body a POST. Throws nothing but a StoreError. */
export async function request<Reply>(
  { backendUrl, publishableKey, headers, credentials }: Store,
  path: string,
  body?: object,
  timeoutMs = TIMEOUT_MS,
): Promise<Reply> {
  try {
    const response = await fetch(`${backendUrl.replace(/\/+$/, "")}/store/${path}`, {
      method: body ? "POST" : "GET",
      headers: {
        ...headers,
        "x-publishable-api-key": publishableKey,
        ...(body && { "content-type": "application/json" }),
      },
      body: JSON.stringify(body),
      cache: "no-store",
      credentials,
      // A redirect would take the card to another address.
      redirect: "error",
      signal: AbortSignal.timeout(timeoutMs),
    })
    const reply: unknown = await response.json()
    if (response.ok && reply) return reply as Reply
    const isConclusive = response.status < 500 && !INCONCLUSIVE.includes(response.status)
    // Medusa's answer to a missing login has no type.
    const refusal = {
      ...(response.status === 401 && { type: "unauthorized" }),
      ...(reply as ErrorBody),
    }
    if (isConclusive && refusal.message) throw refusalOf(refusal)
  } catch (error) {
    if (error instanceof StoreError) throw error
  }
  throw new StoreError("network", MESSAGES["error.network"])
}

function queryOf({ cartId, paymentCollectionId = "" }: Payable): URLSearchParams {
  return new URLSearchParams(
    cartId ? { cart_id: cartId } : { payment_collection_id: paymentCollectionId },
  )
}

/** What is due, how it can be paid, and whether it has been. */
export async function getCheckout(payable: Payable): Promise<Checkout> {
  const path = `first-data/checkout?${queryOf(payable)}`
  return (await request<{ checkout: Checkout }>(payable, path)).checkout
}

/** The authorization that a shopper must see and accept before paying by check. */
export async function getCheckConsent(payable: Payable, billing?: Billing): Promise<CheckConsent> {
  const path = `first-data/check-consent?${queryOf(payable)}`
  return (await request<{ consent: CheckConsent }>(payable, path, billing && { billing })).consent
}

import { problemOf } from "./messages"
import { getCheckout } from "./store-api"
import type { Checkout, Payable, PaymentResult } from "./types"

const POLL_MS = 1500
/** Longer than Medusa holds a cart's lock, and so than any attempt. */
export const ATTEMPT_MS = 150_000

/**
 * Asks the store until no payment is under way, and gives up with undefined. "open" must be heard
 * `openReads` times in a row: a request that was cut off may not have reached the ledger yet.
 */
export async function awaitOutcome(payable: Payable, openReads = 1): Promise<Checkout | undefined> {
  const deadline = Date.now() + ATTEMPT_MS
  let timesOpen = 0
  while (Date.now() < deadline) {
    const checkout = await getCheckout(payable).catch(() => undefined)
    timesOpen = checkout?.status === "open" ? timesOpen + 1 : 0
    if (timesOpen >= openReads) return checkout
    if (checkout?.status === "paid" || checkout?.status === "unconfirmed") return checkout
    await new Promise((resolve) => setTimeout(resolve, POLL_MS))
  }
  return undefined
}

/** The result that a checkout stands for, or null while it is open to payment. */
export function resultOf(checkout: Checkout | undefined): PaymentResult | null {
  if (checkout?.status === "open") return null
  if (checkout?.status === "paid" && checkout.order) {
    return { status: "paid", order: checkout.order }
  }
  const code = checkout?.status === "unconfirmed" ? "unconfirmed" : "no_answer"
  return { status: "unconfirmed", ...problemOf(code) }
}

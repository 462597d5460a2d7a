import { MESSAGES, problemOf } from "./messages"
import { ATTEMPT_MS, awaitOutcome, resultOf } from "./outcome"
import { ensureSession } from "./payment-session"
import { getCheckout, refusalOf, request, StoreError, type ErrorBody } from "./store-api"
import type { PaidOrder, Payable, Payment, PaymentResult, Problem } from "./types"

const OPEN_READS_AFTER_LOSS = 4

export interface PayOptions {
  /** Called when the answer is in doubt, and the store is being asked what happened. */
  onChecking?: () => void
}

const underWay = new Map<string, Promise<PaymentResult>>()

/**
 * Pays a cart or a payment collection, and sends the details once at most. A call made while
 * another is paying the same thing gets that one's result.
 */
export async function pay(
  payable: Payable,
  payment: Payment,
  options: PayOptions = {},
): Promise<PaymentResult> {
  const id = payable.cartId || payable.paymentCollectionId
  if (!id || !payable.backendUrl || !payable.publishableKey) {
    throw new TypeError(
      "pay() needs backendUrl, publishableKey, and cartId or paymentCollectionId.",
    )
  }
  if (payment.expected_total == null) {
    throw new TypeError("pay() needs expected_total, the amount that the shopper saw.")
  }
  const result =
    underWay.get(id) ?? attempt(payable, id, payment, options).finally(() => underWay.delete(id))
  underWay.set(id, result)
  return result
}

async function attempt(
  payable: Payable,
  id: string,
  payment: Payment,
  options: PayOptions,
): Promise<PaymentResult> {
  let isSent = false
  try {
    if (payable.cartId) await ensureSession(payable, id, payment)
    isSent = true
    return { status: "paid", order: await send(payable, id, payment) }
  } catch (error) {
    if (!(error instanceof StoreError)) throw error
    if (isSent && error.code === "network") return afterLoss(payable, options)
    const code = error.code === "declined" && payment.check ? "check_declined" : error.code
    const { message, field } = error
    const result = await afterRefusal(payable, { code, message, field }, options)
    return isMethodGone(result, payment)
      ? { ...result, ...problemOf("method_unavailable") }
      : result
  }
}

/** Medusa refuses a session for a provider that the region has dropped, and gives no code. */
function isMethodGone(result: PaymentResult, { check }: Payment): boolean {
  if (result.status !== "refused" || result.message !== MESSAGES["error.refused"]) return false
  return result.checkout?.methods.includes(check ? "check" : "card") === false
}

async function send(payable: Payable, id: string, payment: Payment): Promise<PaidOrder> {
  const ownPath = payable.completePath?.replace(/^\/?store\//, "")
  const path = payable.cartId
    ? (ownPath ?? `carts/${encodeURIComponent(id)}/complete`)
    : `first-data/payment-collections/${encodeURIComponent(id)}/pay`
  type Reply = { order?: PaidOrder; error?: ErrorBody }
  const { order, error } = await request<Reply>(payable, path, { first_data: payment }, ATTEMPT_MS)
  // No more than is known after a lost connection, so that a storefront has one case to handle.
  if (order) return { id: order.id, display_id: order.display_id }
  throw error ? refusalOf(error) : new StoreError("network", MESSAGES["error.network"])
}

async function afterLoss(payable: Payable, { onChecking }: PayOptions): Promise<PaymentResult> {
  onChecking?.()
  const checkout = await awaitOutcome(payable, OPEN_READS_AFTER_LOSS)
  return resultOf(checkout) ?? { status: "refused", ...problemOf("interrupted"), checkout }
}

/** A refusal may mean that another tab has paid or is paying, or that the outcome is unknown. */
export async function afterRefusal(
  payable: Payable,
  problem: Problem,
  { onChecking }: PayOptions,
): Promise<PaymentResult> {
  let checkout = await getCheckout(payable).catch(() => undefined)
  if (!checkout) return { status: "refused", ...problem }
  if (checkout.status === "processing") {
    onChecking?.()
    checkout = await awaitOutcome(payable)
  }
  return resultOf(checkout) ?? { status: "refused", ...problem, checkout }
}

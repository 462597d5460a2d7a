import { request } from "./store-api"
import type { Payable, Payment } from "./types"

interface Collection {
  id: string
  amount: number
  payment_sessions?: { provider_id: string; status: string; amount: number }[]
}

/** Medusa's totals have fractions of a cent. */
const isSameAmount = (one: number, other: number): boolean => Math.abs(one - other) <= 0.005

/** Gives the cart a session for this way to pay and its present total, unless it has one. */
export async function ensureSession(
  payable: Payable,
  cartId: string,
  payment: Payment,
): Promise<void> {
  type Holder = { payment_collection: Collection }
  const created = await request<Holder>(payable, "payment-collections", { cart_id: cartId })
  let collection = created.payment_collection
  if (!isSameAmount(collection.amount, Number(payment.expected_total))) {
    // Recalculating tax changes a cart's total and not its collection. Any update corrects that.
    const path = `carts/${encodeURIComponent(cartId)}`
    collection = (await request<{ cart: Holder }>(payable, path, {})).cart.payment_collection
  }

  const provider_id = `pp_first-data_${payment.check ? "check" : "card"}`
  const hasSession = collection.payment_sessions?.some(
    (session) =>
      session.provider_id === provider_id &&
      session.status !== "error" &&
      isSameAmount(session.amount, collection.amount),
  )
  if (hasSession) return
  await request(payable, `payment-collections/${collection.id}/payment-sessions`, { provider_id })
}

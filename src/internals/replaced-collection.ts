import type { BigNumberInput } from "@medusajs/framework/types"
import { MathBN } from "@medusajs/framework/utils"

interface CollectionState {
  id: string
  status: string
  amount: BigNumberInput
}

/**
 * The collection that an edit, return, claim or exchange has made in place of this one. Those make
 * a new collection for all that the order is owed, cancel the old one, and then its payments.
 * Canceling an order cancels the payments first, and a collection for a remainder asks for less.
 */
export function replacementOf<Collection extends CollectionState>(
  order: { payment_collections: Collection[]; summary: { pending_difference: BigNumberInput } },
  collectionId: string,
): Collection | undefined {
  const collections = order.payment_collections.toSorted((a, b) => a.id.localeCompare(b.id))
  const [old, newest] = [collections.find(({ id }) => id === collectionId), collections.at(-1)]
  const wasCanceled = old?.status === "canceled" || old?.status === "partially_captured"
  if (!wasCanceled || !newest || newest === old || newest.status === "canceled") return undefined
  const shortfall = MathBN.sub(order.summary.pending_difference, newest.amount)
  return MathBN.lt(shortfall, 0.01) ? newest : undefined
}

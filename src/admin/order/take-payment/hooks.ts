import type { AdminOrder } from "@medusajs/framework/types"
import { useQueryClient } from "@tanstack/react-query"
import { useEffect } from "react"
import type { DueView } from "../../../api/admin/first-data/orders/[id]/payments/route"
import type { CloverAccount } from "../../../storefront/types"
import { ROUTES, useOrderRead, type Read } from "../../hooks/queries"
import { post } from "../../lib/request"

export function useDue({ id, total }: AdminOrder): Read<{ due: DueView }> {
  const read = useOrderRead<{ due: DueView }>(id, `/orders/${id}/payments`)
  const { refetch } = read
  // The draft-order plugin has query keys of its own, so its edits do not renew this.
  useEffect(() => void refetch({ cancelRefetch: false }), [total, refetch])
  return read
}

export interface CardGateways {
  /** Set when Clover takes the store's cards. */
  clover: CloverAccount | null
  hasGlobalGateway: boolean
}

/** Undefined until the order has been read, so that no card is typed into the wrong fields. */
export function useCardGateways(orderId: string): CardGateways | undefined {
  type Reply = { clover?: CloverAccount | null; has_global_gateway?: boolean }
  const { data } = useOrderRead<Reply>(orderId, `/orders/${orderId}`)
  if (!data) return undefined
  const { clover = null, has_global_gateway = false } = data
  return { clover, hasGlobalGateway: !clover || has_global_gateway }
}

export function isPayable(due: DueView | undefined): due is DueView {
  return !!due && Number(due.amount) > 0 && due.methods.length > 0
}

/** Not useWrite(): React Query shows a mutation's input to every subscriber of its cache. */
export function useTakePayment(orderId: string): (body: object) => Promise<void> {
  const client = useQueryClient()
  return async (body) => {
    try {
      await post(`${ROUTES}/orders/${orderId}/payments`, body)
    } finally {
      await client.invalidateQueries()
    }
  }
}

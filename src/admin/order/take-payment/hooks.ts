import { useQueryClient } from "@tanstack/react-query"
import type { DueView } from "../../../api/admin/first-data/orders/[id]/payments/route"
import { ROUTES, useOrderRead, type Read } from "../../hooks/queries"
import { post } from "../../lib/request"

export function useDue(orderId: string): Read<{ due: DueView }> {
  return useOrderRead(orderId, `/orders/${orderId}/payments`)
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

import type { ChargeView, OrderView } from "../../api/admin/first-data/orders/[id]/view"
import { post, type Json } from "../lib/request"
import { useOrderRead, useWrite, type Read, type Write } from "./queries"

export type Charge = Json<ChargeView>
export type OrderPayments = Json<OrderView>

export function useCharges(orderId: string): Read<OrderView> {
  return useOrderRead(orderId, `/orders/${orderId}`)
}

/** Medusa's own routes, so that its books and events follow. */
export function usePaymentAction(
  charge: Charge,
  action: "capture" | "refund",
): Write<unknown, object> {
  return useWrite<unknown, object>((body) =>
    post(`/admin/payments/${charge.payment_id}/${action}`, body),
  )
}

import { useQueryClient } from "@tanstack/react-query"
import type { InstallmentView } from "../../api/admin/first-data/installments/view"
import type { AdminSubscriptionView } from "../../api/admin/first-data/schedules/view"
import type { PlanView } from "../../api/views/subscriptions"
import { post, remove, type Json, type Query } from "../lib/request"
import { ROUTES, useOrderRead, useRead, useWrite, type Read, type Write } from "./queries"

export type Plan = Json<PlanView>
export type Subscription = Json<AdminSubscriptionView>
export type Installment = Json<InstallmentView>

type Subscriptions = { schedules: AdminSubscriptionView[]; count: number }
type OneSubscription = { schedule: AdminSubscriptionView }
type Marking = { ids: string[]; state: "paid" | "failed"; note: string }

export function usePlans(product_id: string): Read<{ plans: PlanView[] }> {
  return useRead("/plans", { product_id })
}

export function useSavePlan(variantId: string): Write<unknown, object> {
  return useWrite<unknown, object>((plan) => post(`${ROUTES}/plans/${variantId}`, plan))
}

export function useRemovePlan(variantId: string): Write<unknown> {
  return useWrite<unknown>(() => remove(`${ROUTES}/plans/${variantId}`))
}

export function useSubscriptions(query: Query): Read<Subscriptions> {
  return useRead("/schedules", query)
}

export function useOrderSubscriptions(order_id: string): Read<Subscriptions> {
  return useOrderRead(order_id, "/schedules", { order_id })
}

export function useSubscription(id: string): Read<OneSubscription> {
  return useRead(`/schedules/${encodeURIComponent(id)}`)
}

/** Not a mutation: React Query would hold the body, card and all, and show it to subscribers. */
export function useChangeSubscription(
  id: string,
  action: "modify" | "cancel",
): (body: object) => Promise<Subscription> {
  const client = useQueryClient()
  const path = action === "cancel" ? `/schedules/${id}/cancel` : `/schedules/${id}`
  return async (body) => {
    try {
      return (await post<OneSubscription>(ROUTES + path, body)).schedule
    } finally {
      await client.invalidateQueries()
    }
  }
}

export function useInstallments(
  query: Query,
): Read<{ installments: InstallmentView[]; count: number }> {
  return useRead("/installments", query)
}

export function useMarkInstallments(): Write<unknown, Marking> {
  return useWrite<unknown, Marking>((marking) => post(`${ROUTES}/installments`, marking))
}

import type { Permission } from "@medusajs/dashboard/lib"
import type { AttentionView } from "../../api/admin/first-data/attention/view"
import { post, type Json, type Query } from "../lib/request"
import { ROUTES, useOrderRead, useRead, useWrite, type Read, type Write } from "./queries"

export type Entry = Json<AttentionView>
export type Action = Entry["actions"][number]

/** An answer can capture or refund. */
export const TO_ANSWER: Permission[] = ["payment:update", "capture:create", "refund:create"]

interface Entries {
  entries: AttentionView[]
  count: number
}

type Answered = { entry: AttentionView }
type Answer = { action: Action; note?: string; expected_amount?: string; amount?: string }

export function useAttention(query: Query): Read<Entries> {
  return useRead("/attention", query)
}

export function useOrderAttention(order_id: string): Read<Entries> {
  return useOrderRead(order_id, "/attention", { order_id })
}

export function useAnswer(id: string): Write<Answered, Answer> {
  return useWrite<Answered, Answer>((answer) => post<Answered>(`${ROUTES}/attention/${id}`, answer))
}

export function useCheckNow(): Write<unknown> {
  return useWrite<unknown>(() => post(`${ROUTES}/attention/check`))
}

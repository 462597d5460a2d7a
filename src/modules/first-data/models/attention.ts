import type { InferTypeOf } from "@medusajs/framework/types"
import { model } from "@medusajs/framework/utils"
import type { Cents } from "../../../money"

export const ATTENTION_KINDS = [
  "unknown_outcome",
  "interrupted",
  "reversal_failed",
  "never_sent",
  "not_recorded",
  "captured_elsewhere",
  "books_differ",
  "account_refused",
  "approval_without_order",
  "order_without_payment",
  "authorization_expiring",
  "capture_failed",
  "hold_lost",
  "hold_not_needed",
  "hold_reopened",
  "flagged",
  "schedule_request",
  "schedule_missing",
  "schedule_refunded",
  "schedule_repriced",
  "schedule_edited",
  "schedule_unpriced",
  "schedule_discontinued",
  "schedule_past_due",
  "schedule_running_out",
  "card_expiring",
  "tax_differs",
] as const
export const ATTENTION_STATUSES = ["open", "settled", "dismissed"] as const

export type AttentionKind = (typeof ATTENTION_KINDS)[number]

/** One entry of the needs-attention list. */
export const FirstDataAttention = model.define("first_data_attention", {
  id: model.id({ prefix: "fdatt" }).primaryKey(),
  /** What was reviewed: a gateway order id, a subscription's id or a Medusa order id. */
  subject: model.text(),
  kind: model.enum([...ATTENTION_KINDS]),
  /** The ledger row, capture, refund or order that the entry is about. */
  about_id: model.text(),
  /**
   * Shared by the entries that one cause has opened for many subjects. The list shows one entry in
   * their place, which has this key for its subject too.
   */
  group_key: model.text().nullable(),
  status: model.enum([...ATTENTION_STATUSES]),
  message: model.text(),
  amount_cents: model.number(),
  transaction_id: model.text().nullable(),
  order_id: model.text().nullable(),
  cart_id: model.text().nullable(),
  closed_at: model.dateTime().nullable(),
  /** Null when the plugin settled it by itself. */
  closed_by: model.text().nullable(),
  note: model.text().nullable(),
})

export type AttentionEntry = Omit<InferTypeOf<typeof FirstDataAttention>, "amount_cents"> & {
  amount_cents: Cents
}

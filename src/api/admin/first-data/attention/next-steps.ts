import type { AttentionEntry, AttentionKind } from "../../../../modules/first-data/models/attention"

/** What an entry's text recommends that is no answer to it, because another route does it. */
export type NextStep = "take_payment" | "cancel_order" | "edit_order" | "email_customer"

const NEXT_STEPS: Partial<Record<AttentionKind, NextStep[]>> = {
  hold_lost: ["take_payment"],
  order_without_payment: ["take_payment", "cancel_order"],
  flagged: ["cancel_order"],
  schedule_missing: ["cancel_order", "email_customer"],
  schedule_repriced: ["email_customer"],
  schedule_edited: ["email_customer"],
  card_expiring: ["email_customer"],
  schedule_past_due: ["email_customer"],
}

export function nextStepsOf({ kind, about_id, order_id }: AttentionEntry): NextStep[] {
  const isAboutAddedItem = kind === "schedule_missing" && about_id !== order_id
  return isAboutAddedItem ? ["edit_order", "email_customer"] : (NEXT_STEPS[kind] ?? [])
}

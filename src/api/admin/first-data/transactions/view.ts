import { pick } from "../../../../framework"
import type { Checks } from "../../../../gateway"
import type { Transaction } from "../../../../modules/first-data/models/transaction"
import { dollars } from "../../../../money"
import { canBeTakenBack } from "../../../../payments/rules"

/** Named one by one, so that a new column is not published by accident. */
const COLUMNS = [
  "id",
  "created_at",
  "operation",
  "outcome",
  "reason",
  "message",
  "gateway",
  "environment",
  "store_number",
  "mode",
  "gateway_order_id",
  "charge_id",
  "reference",
  "approval_code",
  "tdate",
  "gateway_code",
  "gateway_text",
  "auth_response",
  "cart_id",
  "order_id",
  "payment_collection_id",
  "payment_session_id",
  "schedule_id",
  "method",
  "brand",
  "last4",
  "exp_month",
  "exp_year",
  "verdict",
  "origin",
  "ip",
  "po_number",
  "invoice_number",
  "tax_exempt",
  "created_by",
  "resolved_by",
  "resolved_at",
  "resolution_note",
  "taken_back_at",
  "takes_back",
] as const

export type TransactionView = Pick<Transaction, (typeof COLUMNS)[number]> & {
  /** Dollars, as "12.99". */
  amount: string
  tax: string | null
  /** It was recorded on a merchant's word or a report's, and still stands. */
  can_take_back: boolean
  checks: { street: Checks["street"]; zip: Checks["zip"]; card_code: Checks["cardCode"] } | null
}

export function viewTransaction(row: Transaction): TransactionView {
  const { street_check: street, zip_check: zip, card_code_check: card_code } = row

  return {
    ...pick(row, COLUMNS),
    amount: dollars(row.amount_cents),
    tax: row.tax_cents === null ? null : dollars(row.tax_cents),
    can_take_back: canBeTakenBack(row),
    checks: street && zip && card_code ? { street, zip, card_code } : null,
  }
}

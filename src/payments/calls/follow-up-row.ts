import { pick } from "../../framework"
import { accountOf } from "../../modules/first-data/ledger"
import type { Operation } from "../../modules/first-data/models/transaction"
import type { Cents } from "../../money"
import type { Charge, PaymentRecord } from "../rules"
import type { LedgerCall } from "./send"

/** The next row of a charge. */
export function followUpRow(
  { initial, next }: Pick<Charge, "initial" | "next">,
  operation: Operation,
  amount: Cents,
  record?: Pick<PaymentRecord, "id" | "created_by">,
): LedgerCall["row"] {
  return {
    ...accountOf(initial),
    ...pick(initial, [
      "scope",
      "gateway_order_id",
      "schedule_id",
      "charge_id",
      "method",
      "brand",
      "last4",
    ]),
    ...pick(initial, ["cart_id", "order_id", "payment_collection_id", "payment_session_id"]),
    sequence: next,
    operation,
    amount_cents: amount,
    record_id: record?.id,
    created_by: record?.created_by,
  }
}

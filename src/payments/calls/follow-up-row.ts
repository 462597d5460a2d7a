import type { Cents } from "../../gateway"
import type { Operation } from "../../modules/first-data/models/transaction"
import type { Charge, PaymentRecord } from "../rules"
import type { Call } from "./send"

/** The next row of a charge. It goes to the same store, in the same mode, as the first. */
export function followUpRow(
  { opening, next }: Charge,
  operation: Operation,
  amount: Cents,
  record?: Pick<PaymentRecord, "id" | "created_by">,
): Call["row"] {
  const { scope, environment, store_number, mode, gateway_order_id, method, brand, last4 } = opening
  const { cart_id, order_id, payment_collection_id, payment_session_id, schedule_id } = opening
  return {
    ...{ scope, environment, store_number, mode, gateway_order_id, method, brand, last4 },
    ...{ cart_id, order_id, payment_collection_id, payment_session_id, schedule_id },
    sequence: next,
    operation,
    amount_cents: amount,
    record_id: record?.id,
    created_by: record?.created_by,
  }
}

import type { Cents } from "../gateway"
import type { Operation, Transaction } from "../modules/first-data/models/transaction"
import { refused } from "./errors"
import type { PaymentRecord } from "./medusa/payment"
import { chargeOfSession, chargesOf, type Charge } from "./rules/charge"
import type { Step } from "./rules/follow-up"
import { orOutdated, type Call } from "./send"
import type { Services } from "./services"

export async function readCharge(
  { first_data }: Services,
  gateway_order_id: string,
): Promise<Charge | undefined> {
  const charges = chargesOf(await first_data.ledger.readAround(gateway_order_id))
  return charges.find(({ opening }) => opening.gateway_order_id === gateway_order_id)
}

export async function readChargeOfSession(
  { first_data }: Services,
  payment_session_id: string,
): Promise<Charge | undefined> {
  const rows = await first_data.ledger.readForSession(payment_session_id)
  return chargeOfSession(chargesOf(rows), payment_session_id)
}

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

/** Carries out a step, and throws the merchant's message unless it ends in an approval. */
export async function takeStep(
  { first_data }: Services,
  step: Step,
  recordId: string,
  sendFor: (amount: Cents) => Promise<Transaction>,
): Promise<void> {
  switch (step.do) {
    case "nothing":
      return
    case "refuse":
      throw refused(step.message, step.code)
    case "relabel":
      orOutdated(await first_data.ledger.relabel(step.row, recordId))
      return
    case "send":
      return requireApproval(await sendFor(step.amount))
  }
}

export function requireApproval(row: Transaction): void {
  if (row.outcome === "approved") return
  const listed =
    row.outcome === "unknown" ? " It is listed under First Data → Needs attention." : ""
  const said = row.gateway_text ? ` The gateway said: ${row.gateway_text}` : ""
  throw refused(`${row.message}${listed}${said}`, row.reason ?? row.outcome)
}

export function noCharge(): Error {
  return refused("First Data's ledger has no authorization for this payment.", "no_authorization")
}

/** The gateway orders of a Medusa order: its charges and its schedules. */
export async function subjectsOfOrder(
  { first_data }: Services,
  orderId: string,
): Promise<string[]> {
  const rows = await first_data.ledger.ofOrder(orderId)
  return [...new Set(rows.map((row) => row.gateway_order_id))]
}

import type { InferTypeOf } from "@medusajs/framework/types"
import { model } from "@medusajs/framework/utils"
import type { Cents } from "../../../money"
import { ENVIRONMENTS, GATEWAYS, MODES } from "../settings/schema"
import type { Terms } from "./subscription"

/** Each of these starts a charge. An installment is a periodic bill's payment, marked as paid. */
export const INITIAL_OPERATIONS = ["preauth", "sale", "forced_ticket", "installment"] as const
export const PERIODIC_OPERATIONS = [
  "periodic_submit",
  "periodic_modify",
  "periodic_cancel",
] as const
export const OPERATIONS = [
  ...INITIAL_OPERATIONS,
  "postauth",
  "credit",
  "void",
  "check_return",
  // A Sale of $0.00, which moves no money and so starts no charge.
  "verification",
  ...PERIODIC_OPERATIONS,
  "take_back",
] as const
export const OUTCOMES = ["in_flight", "approved", "declined", "failed", "unknown"] as const
export const METHODS = ["card", "check"] as const
const CHECKS = ["match", "mismatch", "unchecked"] as const

export type Operation = (typeof OPERATIONS)[number]
export type Origin = "eci" | "moto" | "telephone" | "retail"
export type Method = (typeof METHODS)[number]

/** An entry as it stood when it was taken back. */
export interface TakenBack {
  /** Of its ledger row, or of a subscription's payment that had none. */
  id: string
  operation: Operation
  outcome: (typeof OUTCOMES)[number]
  recorded_by: string | null
  recorded_at: string | null
  note: string | null
}

/**
 * One call to the gateway that can move money, or a merchant's word that the gateway has moved
 * some. The migration holds its constraints.
 */
export const FirstDataTransaction = model.define("first_data_transaction", {
  id: model.id({ prefix: "fdtx" }).primaryKey(),
  /** The cart being paid for, or the order where there is none. Rows of a scope are numbered. */
  scope: model.text(),
  sequence: model.number(),
  operation: model.enum([...OPERATIONS]),
  outcome: model.enum([...OUTCOMES]),
  amount_cents: model.number(),
  /** After this, a row still in flight has lost its server. */
  deadline: model.dateTime(),

  gateway: model.enum([...GATEWAYS]),
  environment: model.enum([...ENVIRONMENTS]),
  store_number: model.text(),
  mode: model.enum([...MODES]),
  gateway_order_id: model.text(),

  /** Clover's single-use token, by which a lost charge is found, and its id for the charge. */
  token: model.text().nullable(),
  charge_id: model.text().nullable(),
  /** When the gateway was last asked about this row's charge. */
  looked_up_at: model.dateTime().nullable(),
  cart_id: model.text().nullable(),
  order_id: model.text().nullable(),
  payment_collection_id: model.text().nullable(),
  payment_session_id: model.text().nullable(),
  /** The id of Medusa's capture or refund. */
  record_id: model.text().nullable(),
  /** The periodic bill that the row belongs to, which is also its order id at the gateway. */
  schedule_id: model.text().nullable(),
  /** What a periodic call asks the gateway to charge from then on. */
  terms: model.json().nullable(),

  method: model.enum([...METHODS]),
  brand: model.text().nullable(),
  last4: model.text().nullable(),
  exp_month: model.number().nullable(),
  exp_year: model.number().nullable(),

  origin: model.text().nullable(),
  ip: model.text().nullable(),
  /** The address, or its /64, against which failed attempts are counted. */
  network: model.text().nullable(),
  /** Counts toward the limits on failed attempts. True until the outcome says otherwise. */
  strike: model.boolean(),
  created_by: model.text().nullable(),
  /** The words with which the payer authorized a check's debit. */
  consent_text: model.text().nullable(),

  po_number: model.text().nullable(),
  invoice_number: model.text().nullable(),
  tax_cents: model.number().nullable(),
  tax_exempt: model.boolean().nullable(),

  reason: model.text().nullable(),
  message: model.text().nullable(),
  gateway_code: model.text().nullable(),
  gateway_text: model.text().nullable(),
  reference: model.text().nullable(),
  approval_code: model.text().nullable(),
  tdate: model.text().nullable(),
  auth_response: model.text().nullable(),
  street_check: model.enum([...CHECKS]).nullable(),
  zip_check: model.enum([...CHECKS]).nullable(),
  card_code_check: model.enum([...CHECKS]).nullable(),
  verdict: model.enum(["accept", "flag", "reject"]).nullable(),

  /** Set on an initial row that no order will use: its money or hold must go back. */
  released_at: model.dateTime().nullable(),
  /** Who answered for an unknown outcome. */
  resolved_by: model.text().nullable(),
  resolved_at: model.dateTime().nullable(),
  resolution_note: model.text().nullable(),
  /** For what was done in the Virtual Terminal: its date in the report that told of it. */
  reported_time: model.text().nullable(),
  /** When what someone had said of this row was taken back. A new answer clears it. */
  taken_back_at: model.dateTime().nullable(),
  /** On a reversal: the entry that it takes back, and when Medusa's records were put right. */
  takes_back: model.json().nullable(),
  corrected_at: model.dateTime().nullable(),
  /** When the scheduled check next compares this row with Medusa. */
  review_at: model.dateTime().nullable(),
})

export type Transaction = Omit<
  InferTypeOf<typeof FirstDataTransaction>,
  "amount_cents" | "tax_cents" | "terms" | "takes_back"
> & {
  amount_cents: Cents
  tax_cents: Cents | null
  terms: Terms | null
  takes_back: TakenBack | null
}

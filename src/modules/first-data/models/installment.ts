import type { InferTypeOf } from "@medusajs/framework/types"
import { model } from "@medusajs/framework/utils"
import type { Cents } from "../../../money"

export const INSTALLMENT_STATES = ["expected", "paid", "failed"] as const

/** A subscription's payment that has fallen due. Only a merchant can say what became of it. */
export const FirstDataInstallment = model.define("first_data_installment", {
  id: model.id({ prefix: "fdins" }).primaryKey(),
  schedule_id: model.text(),
  due_date: model.text(),
  amount_cents: model.number(),
  state: model.enum([...INSTALLMENT_STATES]),
  /** Failed, but no sign that the gateway has given up on the card: it was voided, for one. */
  excused: model.boolean(),
  marked_by: model.text().nullable(),
  marked_at: model.dateTime().nullable(),
  note: model.text().nullable(),
  /** Chosen in the write that marks it paid, so that there can be only one order. */
  order_id: model.text().nullable(),
  /** When that order was complete, with its payment. */
  ordered_at: model.dateTime().nullable(),
})

export type Installment = Omit<InferTypeOf<typeof FirstDataInstallment>, "amount_cents"> & {
  amount_cents: Cents
}

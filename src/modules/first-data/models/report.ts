import type { InferTypeOf } from "@medusajs/framework/types"
import { model } from "@medusajs/framework/utils"
import { ENVIRONMENTS } from "../settings/schema"

/** One applying of the Virtual Terminal's report. The file itself is not kept. */
export const FirstDataReport = model.define("first_data_report", {
  id: model.id({ prefix: "fdrep" }).primaryKey(),
  environment: model.enum([...ENVIRONMENTS]),
  store_number: model.text(),
  name: model.text().nullable(),
  created_by: model.text(),
  /** The days of its first and last rows. */
  from_day: model.text().nullable(),
  to_day: model.text().nullable(),
  rows: model.number(),
  matched: model.number(),
  changes: model.number(),
  problems: model.number(),
  /** The whole days that it stands for, and those of them that it left with a problem. */
  first_day: model.text().nullable(),
  last_day: model.text().nullable(),
  open_days: model.array(),
  /** Null while it runs, and for good if it was cut off. */
  finished_at: model.dateTime().nullable(),
})

export type AppliedReport = InferTypeOf<typeof FirstDataReport>

/** One store at one gateway. */
export type ReportAccount = Pick<AppliedReport, "environment" | "store_number">

/** The whole days that an applied report stands for, and those of them with an open problem. */
export type Coverage = Pick<AppliedReport, "first_day" | "last_day" | "open_days">

/**
 * What is known of how a store's reports are written. A key is a topic, or a topic and the text
 * that it is about, as in `"type:ticket only": "charge"`.
 */
export type Spelling = Partial<Record<string, string>>

/** What earlier reports taught, and what the merchant has answered. */
export type SpellingMemory = Record<"learned" | "answers", Spelling>

/** An order number that the gateway gave to a subscription's payment. */
export type PaymentNumber = Record<"order_number" | "schedule_id" | "due_date", string>

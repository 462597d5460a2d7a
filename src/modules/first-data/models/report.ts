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

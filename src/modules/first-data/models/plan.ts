import type { InferTypeOf } from "@medusajs/framework/types"
import { model } from "@medusajs/framework/utils"
import { INTERVAL_UNITS } from "../../../dates"

/** Makes a variant one that is paid for again and again. */
export const FirstDataPlan = model.define("first_data_plan", {
  variant_id: model.text().primaryKey(),
  every_count: model.number(),
  every_unit: model.enum([...INTERVAL_UNITS]),
  /** All of them, the one at checkout included. Null is no end. */
  payments: model.number().nullable(),
  /** How often the gateway tries a declined payment again. */
  retries: model.number(),
})

export type Plan = InferTypeOf<typeof FirstDataPlan>

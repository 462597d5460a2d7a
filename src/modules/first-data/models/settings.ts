import type { InferTypeOf } from "@medusajs/framework/types"
import { model } from "@medusajs/framework/utils"

/** One row, made by the migration. */
export const FirstDataSettings = model.define("first_data_settings", {
  id: model.id().primaryKey(),
  version: model.number(),
  overrides: model.json(),
  store_numbers: model.json(),
  /** Of Clover, by environment. */
  merchant_ids: model.json(),
  /** How far the scheduled check has read Medusa's captures, refunds and orders. */
  checked_until: model.dateTime(),
})

export type SettingsRow = InferTypeOf<typeof FirstDataSettings>

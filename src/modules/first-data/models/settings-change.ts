import type { InferTypeOf } from "@medusajs/framework/types"
import { model } from "@medusajs/framework/utils"

export const FirstDataSettingsChange = model.define("first_data_settings_change", {
  id: model.id({ prefix: "fdchg" }).primaryKey(),
  version: model.number(),
  actor_id: model.text(),
  changes: model.json(),
})

/** A certificate appears as its fingerprint. */
export interface ChangedValue {
  field: string
  from: unknown
  to: unknown
}

export type SettingsChangeRow = Omit<InferTypeOf<typeof FirstDataSettingsChange>, "changes"> & {
  changes: ChangedValue[]
}

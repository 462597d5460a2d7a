import type { InferTypeOf } from "@medusajs/framework/types"
import { model } from "@medusajs/framework/utils"
import { ENVIRONMENTS } from "../settings/schema"

/** Kept after the store number changes, because its payments still need capturing and refunding. */
export const FirstDataAccount = model.define("first_data_account", {
  id: model.id({ prefix: "fdacc" }).primaryKey(),
  environment: model.enum([...ENVIRONMENTS]),
  store_number: model.text(),
  sealed_pem: model.text(),
  subject: model.text(),
  fingerprint: model.text(),
  expires_at: model.dateTime(),
})

export type AccountRow = InferTypeOf<typeof FirstDataAccount>

/** One store at one gateway. */
export type AccountId = Pick<AccountRow, "environment" | "store_number">

import type { MedusaContainer } from "@medusajs/framework/types"
import type { OptionalPart } from "../modules/first-data/settings/schema"
import type { CurrentSettings } from "../modules/first-data/settings/store"
import type { AccountView, CloverAccountView } from "./account"

/** In the order in which they are done. */
export const STEP_IDS = [
  "clover",
  "certificate",
  "connection",
  "region",
  "checks",
  "plans",
  "tax_region",
  "shipping_tax",
  "stock_location",
  "shipping_options",
] as const

export type StepId = (typeof STEP_IDS)[number]

/** Gaps that an earlier step closes. Until then, a step's changes are shown and not made. */
export const WAITS = [
  "needs_certificate",
  "needs_connection",
  "needs_tokens",
  "needs_location",
] as const

/** Why a step is not done. */
export type Gap =
  | (typeof WAITS)[number]
  | "no_tokens"
  | "unusable_tokens"
  | "tokens_untested"
  | "tokens_refused"
  | "needs_global_gateway"
  | "no_certificate"
  | "unusable_certificate"
  | "expired_certificate"
  | "untested"
  | "test_failed"
  | "not_registered"
  | "no_dollar_currency"
  | "no_dollar_region"
  | "us_in_other_currency"
  | "not_in_region"
  | "in_other_currency"
  | "no_dollar_prices"
  | "no_trading_name"
  | "gateway_has_no_tax"
  | "no_fulltax"
  | "other_tax_provider"
  | "no_tax_region"
  | "system_tax"
  | "manual_taxes"
  | "no_tax_states"
  | "shipping_tax_unanswered"
  | "needs_region"
  | "no_location"
  | "no_us_zone"
  | "not_at_location"
  | "no_sales_channel"
  | "no_carriers"
  | "no_single_zone"
  | "no_profile"
  | "no_options"
  | "no_prices"

export type SetupChangeKind =
  | "test"
  | "currency"
  | "region"
  | "country"
  | "card_payments"
  | "tax_region"
  | "tax_provider"
  | "service_zone"
  | "location_provider"
  | "sales_channel"
  | "shipping_option"

/** One thing to create or alter, which the merchant sees before it is made. */
export interface SetupChange {
  kind: SetupChangeKind
  /** The region, location or option. */
  name?: string
  make(): Promise<unknown>
}

export interface StepResult {
  gap: Gap | null
  /** What the finding is about: regions, locations, options, states, or a cause. */
  names?: string[]
  /** The page of Medusa's admin that fixes the gap, unless the plugin's settings do. */
  page?: string
  /** What would close the gap. Only where carts that work today go on working. */
  changes?: SetupChange[]
}

export interface SetupContext {
  container: MedusaContainer
  settings: CurrentSettings
  /** Of the current environment. */
  account: AccountView
  clover: CloverAccountView
  /** The parts that no tax region or shipping option uses, so that they can be skipped. */
  unused: OptionalPart[]
}

/** Gives null if the step does not concern this store. */
export type SetupStep = (store: SetupContext) => Promise<StepResult | null>

export function namesOf(records: readonly { name: string }[]): string[] {
  return records.map(({ name }) => name)
}

import type { MedusaContainer } from "@medusajs/framework/types"
import type { AccountView } from "../settings/view"

export const STEP_IDS = [
  "certificate",
  "connection",
  "region",
  "tax_region",
  "stock_location",
  "shipping_options",
] as const

export type StepId = (typeof STEP_IDS)[number]

/** Why a step is not done. */
export type Gap =
  | "no_certificate"
  | "unusable_certificate"
  | "expired_certificate"
  | "untested"
  | "test_failed"
  | "needs_certificate"
  | "needs_connection"
  | "no_dollar_region"
  | "not_in_region"
  | "gateway_has_no_tax"
  | "other_tax_provider"
  | "no_tax_region"
  | "system_tax"
  | "no_location"
  | "not_at_location"
  | "no_carriers"
  | "no_single_zone"
  | "no_options"

export interface Finding {
  gap: Gap | null
  /** The regions, locations or options that the finding is about. */
  names?: string[]
  /** Closes the gap. Only where no choice is left to make, and checkout keeps working. */
  fix?(): Promise<unknown>
}

export interface Store {
  container: MedusaContainer
  /** Of the current environment. */
  account: AccountView
}

export type Step = (store: Store) => Promise<Finding>

export function namesOf(records: readonly { name: string }[]): string[] {
  return records.map(({ name }) => name)
}

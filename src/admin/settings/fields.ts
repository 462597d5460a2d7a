import type { SettingsView } from "../../api/admin/first-data/settings/view"
import type { Settings } from "../../modules/first-data/settings/schema"
import { en } from "../i18n"
import type { Json } from "../lib/request"

export const GROUPS = ["payments", "fraud", "checks", "shipping", "tax"] as const

export type Group = (typeof GROUPS)[number] | "environment"

/** The values that a setting can have, by the path of their names among the texts. */
export const CHOICES = {
  "common.environment": en.common.environment,
  "common.gateway": en.common.gateway,
  "common.mode": en.common.mode,
  "common.brand": en.common.brand,
  "settings.group": en.settings.group,
  "settings.capture": en.settings.capture,
  "settings.fraudAction": en.settings.fraudAction,
  "settings.weightUnit": en.settings.weightUnit,
  "settings.outage": en.settings.outage,
  "settings.priceSource": en.settings.priceSource,
  "settings.incompleteAddress": en.settings.incompleteAddress,
}

export type Input =
  | { kind: "switch" | "text" | "count" | "weight" | "money" | "states" | "carriers" }
  | { kind: "choice" | "choices"; from: keyof typeof CHOICES }
  | { kind: "records"; resource: "customer_groups" | "product_types" }

/** The rule files have an editor of their own. */
export type FieldName = Exclude<keyof Settings, "shipping_file" | "fulltax">

const fraudRule = { group: "fraud", kind: "choice", from: "settings.fraudAction" } as const
const weightUnit = { group: "shipping", kind: "choice", from: "settings.weightUnit" } as const

/** Every setting's place and input, in the order of the page. A new setting must be given one. */
export const FIELDS: Record<FieldName, Input & { group: Group | "checklist" }> = {
  environment: { group: "environment", kind: "choice", from: "common.environment" },

  card_gateway: { group: "environment", kind: "choice", from: "common.gateway" },

  capture: { group: "payments", kind: "choice", from: "settings.capture" },
  capture_on_fulfillment: { group: "payments", kind: "switch" },
  mode: { group: "payments", kind: "choice", from: "common.mode" },
  email_receipts: { group: "payments", kind: "switch" },
  send_items: { group: "payments", kind: "switch" },
  payment_reminder_days: { group: "payments", kind: "count" },
  limit_periodic_bills: { group: "payments", kind: "switch" },

  on_street_mismatch: fraudRule,
  on_zip_mismatch: fraudRule,
  on_street_and_zip_mismatch: fraudRule,
  on_card_code_mismatch: fraudRule,
  on_unchecked: fraudRule,
  require_card_code: { group: "fraud", kind: "switch" },
  accepted_brands: { group: "fraud", kind: "choices", from: "common.brand" },
  max_amount: { group: "fraud", kind: "money" },
  failed_attempts_per_cart: { group: "fraud", kind: "count" },
  failed_attempts_per_ip: { group: "fraud", kind: "count" },
  keep_ip_days: { group: "fraud", kind: "count" },

  trading_name: { group: "checks", kind: "text" },
  support_phone: { group: "checks", kind: "text" },

  shipping_source: { group: "shipping", kind: "choice", from: "settings.priceSource" },
  carriers: { group: "shipping", kind: "carriers" },
  store_weight_unit: weightUnit,
  file_weight_unit: weightUnit,
  default_weight: { group: "shipping", kind: "weight" },
  shipping_total_after_discounts: { group: "shipping", kind: "switch" },
  on_outage: { group: "shipping", kind: "choice", from: "settings.outage" },

  tax_source: { group: "tax", kind: "choice", from: "settings.priceSource" },
  on_incomplete_address: { group: "tax", kind: "choice", from: "settings.incompleteAddress" },
  shipping_taxed_states: { group: "tax", kind: "states" },
  tax_exempt_customer_group_ids: { group: "tax", kind: "records", resource: "customer_groups" },
  tax_exempt_product_type_ids: { group: "tax", kind: "records", resource: "product_types" },

  shipping_untaxed_states: { group: "checklist", kind: "states" },
  skipped_setup: { group: "checklist", kind: "choices", from: "settings.group" },
}

const OF_GLOBAL_GATEWAY: FieldName[] = [
  "mode",
  "email_receipts",
  "send_items",
  "payment_reminder_days",
  "limit_periodic_bills",
  "on_street_mismatch",
  "on_street_and_zip_mismatch",
  "require_card_code",
  "trading_name",
  "support_phone",
  "shipping_source",
  "on_outage",
  "tax_source",
]

export function hasOnlyClover({ settings, accounts }: Json<SettingsView>): boolean {
  return settings.card_gateway === "clover" && !accounts[settings.environment]?.store_number
}

/** As a text's `context`, it prefers the key that ends in "_clover", which names no Global Gateway. */
export function contextOf(view: Json<SettingsView>): string {
  return hasOnlyClover(view) ? "clover" : ""
}

export function fieldsOf(group: Group, view: Json<SettingsView>): FieldName[] {
  const hidden = hasOnlyClover(view) ? OF_GLOBAL_GATEWAY : []
  const names = Object.keys(FIELDS) as FieldName[]
  return names.filter((name) => FIELDS[name].group === group && !hidden.includes(name))
}

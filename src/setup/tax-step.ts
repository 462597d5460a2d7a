import { Modules } from "@medusajs/framework/utils"
import { createTaxRegionsWorkflow, updateTaxRegionsWorkflow } from "@medusajs/medusa/core-flows"
import { MILITARY, STATES, TERRITORIES } from "../places"
import { TAX_PROVIDER_ID as provider_id } from "../quotes"
import { parseFulltax } from "../rates"
import { onceConnected } from "./account-steps"
import { gapIn, readUsRegion } from "./region-steps"
import type { SetupContext, SetupStep, StepResult } from "./step"

async function findInMedusa(store: SetupContext): Promise<StepResult> {
  const { container } = store
  const regions = await container.resolve(Modules.TAX).listTaxRegions({ country_code: "us" })
  const country = regions.find((region) => !region.parent_id)
  if (!country) {
    const input = [{ country_code: "us", provider_id }]
    const make = (): Promise<unknown> => createTaxRegionsWorkflow(container).run({ input })
    const page = "/settings/tax-regions"
    return { gap: "no_tax_region", page, changes: [{ kind: "tax_region", make }] }
  }

  const page = `/settings/tax-regions/${country.id}`
  if (!country.provider_id || country.provider_id === "tp_system") {
    const input = [{ id: country.id, provider_id }]
    const make = (): Promise<unknown> => updateTaxRegionsWorkflow(container).run({ input })
    return { gap: "system_tax", page, changes: [{ kind: "tax_provider", make }] }
  }
  if (country.provider_id !== provider_id) {
    return { gap: "other_tax_provider", names: [country.provider_id], page }
  }
  const region = await readUsRegion(store)
  if (!region) return { gap: "needs_region", page: "/settings/regions" }
  return region.automatic_taxes ? { gap: null } : gapIn("manual_taxes", region)
}

/** With no rates to ask, First Data as the provider would fail every US cart. */
export const taxRegionStep: SetupStep = async (store) => {
  const { settings, account } = store
  const result = await findInMedusa(store)
  if (result.gap === "other_tax_provider") return result
  if (settings.tax_source === "rule_files") {
    return settings.fulltax.trim() ? result : { gap: "no_fulltax" }
  }
  const hasNoTax = account.last_test?.connected && account.last_test.reason
  return hasNoTax ? { gap: "gateway_has_no_tax" } : onceConnected(store, result)
}

/** Some states tax shipping and some do not, and the fulltax line does not say which. */
export const shippingTaxStep: SetupStep = async ({ settings }) => {
  const answered = [...settings.shipping_taxed_states, ...settings.shipping_untaxed_states]
  const parsed = parseFulltax(settings.fulltax)
  if (!parsed.ok) return { gap: answered.length ? null : "no_tax_states" }
  const names = Object.entries(parsed.rules.states)
    .filter(
      ([code, rate]) => !answered.includes(code) && (rate.kind !== "rate" || rate.percent > 0),
    )
    .map(([code]) => STATES.get(code) ?? TERRITORIES.get(code) ?? MILITARY.get(code) ?? code)
  return { gap: names.length ? "shipping_tax_unanswered" : null, names }
}

import { Modules } from "@medusajs/framework/utils"
import { createTaxRegionsWorkflow, updateTaxRegionsWorkflow } from "@medusajs/medusa/core-flows"
import { TAX_PROVIDER_ID as provider_id } from "../../../../quotes"
import type { Step } from "./step"

export const taxRegionStep: Step = async ({ container, account: { last_test } }) => {
  const regions = await container.resolve(Modules.TAX).listTaxRegions({ country_code: "us" })
  const country = regions.find((region) => !region.parent_id)

  if (country?.provider_id === provider_id) return { gap: null }
  if (country?.provider_id && country.provider_id !== "tp_system") {
    return { gap: "other_tax_provider", names: [country.provider_id] }
  }
  if (!last_test?.connected) return { gap: "needs_connection" }
  // Every US cart would fail.
  if (last_test.reason) return { gap: "gateway_has_no_tax" }
  return {
    gap: country ? "system_tax" : "no_tax_region",
    fix: () =>
      country
        ? updateTaxRegionsWorkflow(container).run({ input: [{ id: country.id, provider_id }] })
        : createTaxRegionsWorkflow(container).run({ input: [{ country_code: "us", provider_id }] }),
  }
}

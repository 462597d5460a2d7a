import type { MedusaContainer } from "@medusajs/framework/types"
import { createTaxRegionsWorkflow } from "@medusajs/medusa/core-flows"
import { TAX_PROVIDER_ID } from "../../src/quotes"

export async function seedTax(container: MedusaContainer): Promise<void> {
  await createTaxRegionsWorkflow(container).run({
    input: [
      {
        country_code: "us",
        provider_id: TAX_PROVIDER_ID,
        // For addresses with no state or ZIP code yet.
        default_tax_rate: { name: "Sales tax", code: "US", rate: 0 },
      },
    ],
  })
}

import type { MedusaContainer } from "@medusajs/framework/types"
import { createTaxRegionsWorkflow } from "@medusajs/medusa/core-flows"

export async function seedTax(container: MedusaContainer): Promise<void> {
  await createTaxRegionsWorkflow(container).run({
    input: [
      {
        country_code: "us",
        provider_id: "tp_system",
        default_tax_rate: { name: "Sales tax", code: "US", rate: 0 },
      },
    ],
  })
}

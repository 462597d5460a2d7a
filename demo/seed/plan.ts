import type { MedusaContainer } from "@medusajs/framework/types"
import { Modules } from "@medusajs/framework/utils"
import { servicesOf } from "../../src/payments/medusa/services"

/** Makes the coffee club a monthly subscription with no end. */
export async function seedPlan(container: MedusaContainer): Promise<void> {
  const [variant] = await container
    .resolve(Modules.PRODUCT)
    .listProductVariants({ sku: "COFFEE-CLUB" })
  if (!variant) throw new Error("The coffee club has not been seeded.")
  await servicesOf(container).first_data.plans.save({
    variant_id: variant.id,
    every_count: 1,
    every_unit: "month",
    payments: null,
    retries: 3,
  })
}

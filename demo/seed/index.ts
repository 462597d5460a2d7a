import type { MedusaContainer } from "@medusajs/framework/types"
import type { Login } from "../database/prepare"
import { seedAdmin } from "./admin"
import { seedProducts } from "./products"
import { seedPromotion } from "./promotion"
import { seedRegion } from "./region"
import { seedShipping } from "./shipping"
import { seedTax } from "./tax"

export async function seedStore(container: MedusaContainer, admin: Login): Promise<void> {
  await seedAdmin(container, admin)
  const { salesChannelId } = await seedRegion(container)
  await seedTax(container)
  const { shippingProfileId } = await seedShipping(container, salesChannelId)
  await seedProducts(container, { salesChannelId, shippingProfileId })
  await seedPromotion(container)
}

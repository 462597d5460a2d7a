import type { MedusaContainer } from "@medusajs/framework/types"
import { ContainerRegistrationKeys, Modules } from "@medusajs/framework/utils"
import {
  createShippingOptionsWorkflow,
  createStockLocationsWorkflow,
  linkSalesChannelsToStockLocationWorkflow,
} from "@medusajs/medusa/core-flows"
import { SHIPPING_PROVIDER_ID } from "../../src/quotes"

const PROVIDERS = [SHIPPING_PROVIDER_ID, "manual_manual"]

const OPTIONS = [
  { name: "Ground", description: "Arrives in 3 to 5 days", carrier: 1, isReturn: false },
  { name: "Overnight", description: "Arrives the next day", carrier: 2, isReturn: false },
  { name: "Return", description: "Back to the warehouse", carrier: 1, isReturn: true },
]

export async function seedShipping(
  container: MedusaContainer,
  salesChannelId: string,
): Promise<{ shippingProfileId: string }> {
  const fulfillment = container.resolve(Modules.FULFILLMENT)
  const [existing] = await fulfillment.listShippingProfiles({ type: "default" })
  const profile =
    existing ?? (await fulfillment.createShippingProfiles({ name: "Default", type: "default" }))
  const serviceZoneId = await seedWarehouse(container, salesChannelId)

  await createShippingOptionsWorkflow(container).run({
    input: OPTIONS.map(({ name, description, carrier, isReturn }) => ({
      name,
      service_zone_id: serviceZoneId,
      shipping_profile_id: profile.id,
      provider_id: SHIPPING_PROVIDER_ID,
      price_type: "calculated" as const,
      data: isReturn
        ? { id: `carrier-${carrier}-return`, carrier, is_return: true }
        : { id: `carrier-${carrier}`, carrier },
      type: { label: name, description, code: name.toLowerCase() },
      rules: [
        { attribute: "enabled_in_store", operator: "eq" as const, value: String(!isReturn) },
        { attribute: "is_return", operator: "eq" as const, value: String(isReturn) },
      ],
    })),
  })
  return { shippingProfileId: profile.id }
}

/** A stock location that ships to the whole US. Returns the id of that service zone. */
async function seedWarehouse(container: MedusaContainer, salesChannelId: string): Promise<string> {
  const address = {
    address_1: "1 Warehouse Way",
    city: "Dallas",
    province: "TX",
    postal_code: "75201",
    country_code: "us",
  }
  const { result } = await createStockLocationsWorkflow(container).run({
    input: { locations: [{ name: "Warehouse", address }] },
  })
  const id = result[0]!.id
  await linkSalesChannelsToStockLocationWorkflow(container).run({
    input: { id, add: [salesChannelId] },
  })
  const set = await container.resolve(Modules.FULFILLMENT).createFulfillmentSets({
    name: "Warehouse shipping",
    type: "shipping",
    service_zones: [
      { name: "United States", geo_zones: [{ type: "country", country_code: "us" }] },
    ],
  })
  const link = container.resolve(ContainerRegistrationKeys.LINK)
  const providers = PROVIDERS.map((fulfillment_provider_id) => ({ fulfillment_provider_id }))
  for (const target of [{ fulfillment_set_id: set.id }, ...providers]) {
    await link.create({
      [Modules.STOCK_LOCATION]: { stock_location_id: id },
      [Modules.FULFILLMENT]: target,
    })
  }
  return set.service_zones[0]!.id
}

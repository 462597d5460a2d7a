import type { MedusaContainer } from "@medusajs/framework/types"
import { Modules } from "@medusajs/framework/utils"
import {
  createApiKeysWorkflow,
  createRegionsWorkflow,
  linkSalesChannelsToApiKeyWorkflow,
  updateStoresWorkflow,
} from "@medusajs/medusa/core-flows"

/** One US region in dollars, as the default of the store that Medusa makes at its first boot. */
export async function seedRegion(container: MedusaContainer): Promise<{ salesChannelId: string }> {
  const [store] = await container.resolve(Modules.STORE).listStores()
  const salesChannelId = store?.default_sales_channel_id
  if (!salesChannelId) throw new Error("Medusa made no default store and sales channel.")

  const providers = await container.resolve(Modules.PAYMENT).listPaymentProviders()
  const { result: regions } = await createRegionsWorkflow(container).run({
    input: {
      regions: [
        {
          name: "United States",
          currency_code: "usd",
          countries: ["us"],
          automatic_taxes: true,
          payment_providers: providers.map(({ id }) => id),
        },
      ],
    },
  })
  await updateStoresWorkflow(container).run({
    input: {
      selector: { id: store.id },
      update: {
        name: "First Data Demo",
        supported_currencies: [{ currency_code: "usd", is_default: true }],
        default_region_id: regions[0]?.id,
      },
    },
  })
  await seedPublishableKey(container, salesChannelId)
  return { salesChannelId }
}

async function seedPublishableKey(container: MedusaContainer, channelId: string): Promise<void> {
  const existing = await container.resolve(Modules.API_KEY).listApiKeys({ type: "publishable" })
  if (existing.length > 0) return
  const { result } = await createApiKeysWorkflow(container).run({
    input: { api_keys: [{ title: "Demo shop", type: "publishable", created_by: "" }] },
  })
  await linkSalesChannelsToApiKeyWorkflow(container).run({
    input: { id: result[0]!.id, add: [channelId] },
  })
}

import { ok } from "../../demo/http/client"
import type { StoreApi } from "../../demo/http/store-api"
import type { TestDatabase } from "../../integration-tests/support/database"

/** Moves the seeded store to Medusa's system tax and to flat shipping rates. */
export async function useMedusaProviders(
  { admin }: StoreApi,
  database: TestDatabase,
): Promise<void> {
  await database.sql(`
    update tax_region set provider_id = 'tp_system';
    update tax_rate set rate = 8.25;
    update shipping_option set provider_id = 'manual_manual', price_type = 'flat', data = null`)
  const prices = [{ currency_code: "usd", amount: 6.5 }]
  for (const { id } of await database.sql("select id from shipping_option")) {
    await ok(admin.post(`/admin/shipping-options/${id}`, { price_type: "flat", prices }))
  }
}

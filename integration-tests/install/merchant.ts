import { ok, type Client, type Json } from "../../demo/http/client"

function routesOf(admin: Client) {
  return {
    get: (path: string): Promise<Json> => ok(admin.get(`/admin/${path}`)),
    post: (path: string, body: object): Promise<Json> => ok(admin.post(`/admin/${path}`, body)),
  }
}

/** A store that sells in Europe only, as a new one does, and has a mug with a dollar price too. */
export async function openInEurope(admin: Client): Promise<{ publishableKey: string }> {
  const { get, post } = routesOf(admin)
  const channel = (await get("stores")).stores[0].default_sales_channel_id
  await post("regions", {
    name: "Europe",
    currency_code: "eur",
    countries: ["dk", "de"],
    payment_providers: ["pp_stripe_stripe"],
  })
  const address = { address_1: "1 Havnegade", country_code: "dk" }
  const { stock_location } = await post("stock-locations", { name: "Copenhagen", address })
  await post(`stock-locations/${stock_location.id}/sales-channels`, { add: [channel] })

  await post("products", {
    title: "Mug",
    status: "published",
    shipping_profile_id: (await get("shipping-profiles")).shipping_profiles[0].id,
    sales_channels: [{ id: channel }],
    options: [{ title: "Style", values: ["Standard"] }],
    variants: [
      {
        title: "Standard",
        options: { Style: "Standard" },
        weight: 1500,
        manage_inventory: false,
        prices: ["eur", "usd"].map((currency_code) => ({ currency_code, amount: 20 })),
      },
    ],
  })
  const { api_key } = await post("api-keys", { title: "Shop", type: "publishable" })
  await post(`api-keys/${api_key.id}/sales-channels`, { add: [channel] })
  return { publishableKey: api_key.token }
}

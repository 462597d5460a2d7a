import { ok, type Client, type Json } from "../../demo/http/client"

const SHIPPING = "first-data_calcshipping"

/** What docs/install.md has a merchant do in the admin, through the routes that its pages call. */
export async function openShop(admin: Client): Promise<{ publishableKey: string }> {
  const get = (path: string): Promise<Json> => ok(admin.get(`/admin/${path}`))
  const post = (path: string, body: object): Promise<Json> => ok(admin.post(`/admin/${path}`, body))
  const channel = (await get("stores")).stores[0].default_sales_channel_id

  await post("regions", {
    name: "United States",
    currency_code: "usd",
    countries: ["us"],
    payment_providers: ["pp_first-data_card", "pp_stripe_stripe"],
  })
  await post("tax-regions", { country_code: "us", provider_id: "tp_first-data_calctax" })
  await post("first-data/settings", { carriers: [{ number: 1, name: "Ground" }] })

  const { stock_location } = await post("stock-locations", { name: "Warehouse" })
  const location = `stock-locations/${stock_location.id}`
  await post(`${location}/sales-channels`, { add: [channel] })
  await post(`${location}/fulfillment-providers`, { add: [SHIPPING, "manual_manual"] })
  await post(`${location}/fulfillment-sets`, { name: "Shipping", type: "shipping" })
  const [set] = (await get(`${location}?fields=*fulfillment_sets`)).stock_location.fulfillment_sets
  const { fulfillment_set } = await post(`fulfillment-sets/${set.id}/service-zones`, {
    name: "United States",
    geo_zones: [{ type: "country", country_code: "us" }],
  })
  const { shipping_profile } = await post("shipping-profiles", { name: "Goods", type: "goods" })
  const { fulfillment_options } = await get(`fulfillment-providers/${SHIPPING}/options`)
  await post("shipping-options", {
    name: "Ground",
    service_zone_id: fulfillment_set.service_zones[0].id,
    shipping_profile_id: shipping_profile.id,
    provider_id: SHIPPING,
    price_type: "calculated",
    prices: [],
    data: fulfillment_options.find(({ name }: Json) => name === "Ground"),
    type: { label: "Ground", code: "ground" },
  })

  await post("products", {
    title: "Mug",
    status: "published",
    shipping_profile_id: shipping_profile.id,
    sales_channels: [{ id: channel }],
    options: [{ title: "Style", values: ["Standard"] }],
    variants: [
      {
        title: "Standard",
        options: { Style: "Standard" },
        weight: 1500,
        manage_inventory: false,
        prices: [{ currency_code: "usd", amount: 20 }],
      },
    ],
  })
  const { api_key } = await post("api-keys", { title: "Shop", type: "publishable" })
  await post(`api-keys/${api_key.id}/sales-channels`, { add: [channel] })
  return { publishableKey: api_key.token }
}

import { CARD, ok, type Json } from "../support"
import { MoneyTools } from "../support/money"
import { CrowdedStore } from "./store"

export const STRIPE = "pp_stripe_stripe"
export const CARRIER = "Live rate"
/** In a region and a tax region that have none of the plugin's providers. */
export const TORONTO = {
  city: "Toronto",
  province: "ON",
  postal_code: "M5V 2T6",
  country_code: "ca",
}

export const store = new CrowdedStore()
/** Its clock and its failures need a preload that this store does not have. */
export const money: Omit<MoneyTools, "travel" | "failCompletions"> = Object.assign(
  new MoneyTools(),
  { store },
)

export async function list(path: string): Promise<Json[]> {
  return Object.values(await ok(store.admin.get(path))).find(Array.isArray)!
}

/** Turns on Stripe and the carrier in the US, and opens Canada with nothing else. */
export async function addNeighbours(): Promise<void> {
  const post = (path: string, body: object) => ok(store.admin.post(`/admin/${path}`, body))
  const [region] = await list("/admin/regions?fields=*payment_providers")
  const payment_providers = [...region.payment_providers.map(({ id }) => id), STRIPE]
  await post(`regions/${region.id}`, { payment_providers })
  await post("regions", {
    name: "Canada",
    currency_code: "usd",
    countries: ["ca"],
    automatic_taxes: true,
    payment_providers: [STRIPE, "pp_system_default"],
  })
  await post("tax-regions", {
    country_code: "ca",
    provider_id: "tp_system",
    default_tax_rate: { name: "GST", code: "GST", rate: 5 },
  })

  const [ground] = await list("/admin/shipping-options?q=Ground&fields=*service_zone")
  const { id: zoneId, fulfillment_set_id } = ground.service_zone
  const [location] = await list("/admin/stock-locations")
  await post(`stock-locations/${location.id}/fulfillment-providers`, { add: ["carrier_live"] })
  await post(`fulfillment-sets/${fulfillment_set_id}/service-zones/${zoneId}`, {
    geo_zones: ["us", "ca"].map((country_code) => ({ type: "country", country_code })),
  })
  await post("shipping-options", {
    name: CARRIER,
    service_zone_id: zoneId,
    shipping_profile_id: ground.shipping_profile_id,
    provider_id: "carrier_live",
    price_type: "calculated",
    prices: [],
    data: { id: "parcel" },
    type: { label: CARRIER, code: "live" },
    rules: [
      { attribute: "enabled_in_store", operator: "eq", value: "true" },
      { attribute: "is_return", operator: "eq", value: "false" },
    ],
  })
}

export function fulfill(order: Json) {
  const items = order.items.map(({ id, quantity }) => ({ id, quantity }))
  return store.admin.post(`/admin/orders/${order.id}/fulfillments`, { items })
}

export async function subscribe(options = {}) {
  const cart = await store.newCart({ items: { "coffee-club": 1 }, ...options })
  const { agreement_id } = (await money.checkout({ cart_id: cart.id })).plans
  const { order } = await ok(store.complete(cart, { first_data: { card: CARD, agreement_id } }))
  const [subscription] = await list(`/admin/first-data/schedules?order_id=${order.id}`)
  return { order, subscription }
}

export async function billOf({ id }: Json): Promise<Json> {
  return (await ok(store.simulator.control.get(`/schedules?oid=${id}`))).schedules[0]
}

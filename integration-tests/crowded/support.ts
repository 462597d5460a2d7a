import { CARD, describeWithRedis, ok, type Json } from "../support"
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

export function post(path: string, body?: object): Promise<Json> {
  return ok(store.admin.post(`/admin/${path}`, body))
}

export async function addShippingOption(name: string, zoneId: string, pricing: object) {
  const [profile] = await list("/admin/shipping-profiles")
  await post("shipping-options", {
    name,
    service_zone_id: zoneId,
    shipping_profile_id: profile.id,
    type: { label: name, code: name },
    rules: [
      { attribute: "enabled_in_store", operator: "eq", value: "true" },
      { attribute: "is_return", operator: "eq", value: "false" },
    ],
    ...pricing,
  })
}

/** Turns on Stripe and the carrier in the US, and opens Canada with nothing else. */
async function addNeighbours(): Promise<void> {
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

  const [location] = await list("/admin/stock-locations?fields=*fulfillment_sets")
  await post(`stock-locations/${location.id}/fulfillment-providers`, { add: ["carrier_live"] })
  const { fulfillment_set } = await post(
    `fulfillment-sets/${location.fulfillment_sets[0].id}/service-zones`,
    { name: "Canada", geo_zones: [{ type: "country", country_code: "ca" }] },
  )
  for (const zone of fulfillment_set.service_zones) {
    const pricing = { provider_id: "carrier_live", price_type: "calculated", prices: [] }
    await addShippingOption(CARRIER, zone.id, pricing)
  }
}

/** Runs a file's tests in the crowded store. */
export function describeCrowded(title: string, tests: () => void): void {
  describeWithRedis(title, () => {
    beforeAll(async () => {
      await store.open()
      await addNeighbours()
    }, 600_000)
    beforeEach(() => store.simulator.reset())
    afterAll(() => store.close())
    tests()
  })
}

export async function regionId(name: string): Promise<string> {
  return (await store.sql("select id from region where name = $1", [name]))[0].id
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

import { Modules } from "@medusajs/framework/utils"
import { createShippingOptionsWorkflow } from "@medusajs/medusa/core-flows"
import { readAll } from "../framework"
import { cents } from "../money"
import { servicesOf } from "../payments/medusa"
import { stateCode } from "../places"
import { quotesOf, SHIPPING_PROVIDER_ID as provider_id } from "../quotes"
import { onceConnected } from "./account-steps"
import { isReady, readLocations, usZonesOf, type Location } from "./location-step"
import { sampleProducts, weightsOf } from "./products"
import { readUsRegion } from "./region-steps"
import { namesOf } from "./step"
import type { SetupChange, SetupContext, SetupStep, StepResult } from "./step"

/** What makes Medusa offer an option at checkout. */
const RULES = [
  { attribute: "enabled_in_store", operator: "eq" as const, value: "true" },
  { attribute: "is_return", operator: "eq" as const, value: "false" },
]

interface Option {
  name: string
  data: { carrier?: number } | null
  rules: { attribute: string; value: unknown }[]
}

function isOffered({ rules }: Option): boolean {
  return RULES.every(({ attribute, value }) =>
    rules.every((rule) => rule.attribute !== attribute || String(rule.value) === value),
  )
}

async function readOffered(
  { container }: SetupContext,
  service_zone_id: string[],
): Promise<Option[]> {
  if (!service_zone_id.length) return []
  const fields = ["name", "data", "rules.attribute", "rules.value"]
  const filters = { provider_id, price_type: "calculated", service_zone_id }
  const options = await readAll<Option>(servicesOf(container), "shipping_option", fields, filters)
  return options.filter(isOffered)
}

async function planOptions(store: SetupContext, zoneIds: string[]): Promise<StepResult> {
  const { container, settings } = store
  if (!settings.carriers.length) return { gap: "no_carriers" }
  const page = "/settings/locations"
  if (zoneIds.length > 1) return { gap: "no_single_zone", page }
  const fulfillment = container.resolve(Modules.FULFILLMENT)
  const profiles = await fulfillment.listShippingProfiles()
  const profile = profiles.find(({ type }) => type === "default") ?? profiles[0]
  if (!profile) return { gap: "no_profile", page: `${page}/shipping-profiles` }

  const carriers = await fulfillment.retrieveFulfillmentOptions(provider_id)
  const changes = carriers
    .filter((data) => !data.is_return)
    .map((data): SetupChange => {
      const name = String(data.name)
      const option = {
        name,
        data,
        provider_id,
        price_type: "calculated" as const,
        service_zone_id: zoneIds[0]!,
        shipping_profile_id: profile.id,
        type: { label: name, code: String(data.id) },
        rules: RULES,
      }
      const make = (): Promise<unknown> =>
        createShippingOptionsWorkflow(container).run({ input: [option] })
      return { kind: "shipping_option", name, make }
    })
  const gap = zoneIds.length ? "no_options" : "needs_location"
  return { gap, names: namesOf(settings.carriers), page, changes }
}

/** Why no option has a price for one product, sent within the location's state or to Texas. */
async function whyNoPrice(
  store: SetupContext,
  options: Option[],
  from: Location,
): Promise<string | null> {
  const products = await sampleProducts(store)
  const [variantWeight] = products.length ? products.flatMap(weightsOf) : [1]
  const item = { quantity: 1, total: cents(2000), requiresShipping: true, variantWeight }
  const address = { country: "US", state: stateCode(from.address?.province) ?? "TX" }
  const quotes = quotesOf(servicesOf(store.container))
  let cause = null
  for (const { data } of options) {
    const quote = await quotes.shipping(Number(data?.carrier), address, [item])
    if ("price" in quote) return null
    if (quote.code === "shipping_unavailable") return quote.merchant
    cause ??= quote.merchant
  }
  return cause
}

export const shippingOptionsStep: SetupStep = async (store) => {
  const usesGateway = store.settings.shipping_source === "gateway"
  const gated = (result: StepResult): StepResult =>
    usesGateway ? onceConnected(store, result) : result
  const all = await readLocations(store)
  if (!all.length) return { gap: "needs_location", page: "/settings/locations" }
  const locations = all.filter(isReady)
  const zoneIds = locations.flatMap(usZonesOf).map(({ id }) => id)
  const options = await readOffered(store, zoneIds)
  if (!options.length) return gated(await planOptions(store, zoneIds))
  if (!(await readUsRegion(store))) return { gap: "needs_region", page: "/settings/regions" }

  const result = gated({ gap: null, names: namesOf(options) })
  const cause = !result.gap && (await whyNoPrice(store, options, locations[0]!))
  return cause ? { gap: "no_prices", names: [cause] } : result
}

import type { MedusaContainer } from "@medusajs/framework/types"
import { Modules } from "@medusajs/framework/utils"
import { createLinksWorkflow, createShippingOptionsWorkflow } from "@medusajs/medusa/core-flows"
import { readAll } from "../../../../framework"
import { servicesOf } from "../../../../payments/medusa"
import { SHIPPING_PROVIDER_ID as provider_id } from "../../../../quotes"
import { namesOf, type Step } from "./step"

interface Location {
  id: string
  name: string
  fulfillment_providers: ({ id: string } | null)[]
  fulfillment_sets: ({ type: string; service_zones: Zone[] } | null)[]
}

interface Zone {
  id: string
  geo_zones: { country_code: string }[]
}

const LOCATION_FIELDS = [
  "id",
  "name",
  "fulfillment_providers.id",
  "fulfillment_sets.type",
  "fulfillment_sets.service_zones.id",
  "fulfillment_sets.service_zones.geo_zones.country_code",
]

const hasProvider = (location: Location): boolean =>
  location.fulfillment_providers.some((provider) => provider?.id === provider_id)

const zonesOf = (location: Location): Zone[] =>
  location.fulfillment_sets.flatMap((set) => (set?.type === "shipping" ? set.service_zones : []))

function readLocations(container: MedusaContainer): Promise<Location[]> {
  return readAll<Location>(servicesOf(container), "stock_location", LOCATION_FIELDS, {})
}

export const stockLocationStep: Step = async ({ container }) => {
  const locations = await readLocations(container)
  const enabled = locations.filter(hasProvider)
  if (enabled.length) return { gap: null, names: namesOf(enabled) }

  const shipping = locations.filter((location) => zonesOf(location).length)
  if (!shipping.length) return { gap: "no_location" }
  const input = shipping.map(({ id }) => ({
    [Modules.STOCK_LOCATION]: { stock_location_id: id },
    [Modules.FULFILLMENT]: { fulfillment_provider_id: provider_id },
  }))
  return {
    gap: "not_at_location",
    names: namesOf(shipping),
    fix: () => createLinksWorkflow(container).run({ input }),
  }
}

export const shippingOptionsStep: Step = async ({ container, account }) => {
  const services = servicesOf(container)
  const options = await readAll<{ name: string }>(services, "shipping_option", ["name"], {
    provider_id,
  })
  if (options.length) return { gap: null, names: namesOf(options) }

  const { carriers } = await services.first_data.settings.read()
  if (!carriers.length) return { gap: "no_carriers" }
  if (!account.last_test?.connected) return { gap: "needs_connection" }

  const [zone, ...otherZones] = (await readLocations(container))
    .filter(hasProvider)
    .flatMap(zonesOf)
    .filter(({ geo_zones }) => geo_zones.some(({ country_code }) => country_code === "us"))
  const fulfillment = container.resolve(Modules.FULFILLMENT)
  const [profile] = await fulfillment.listShippingProfiles({ type: "default" })
  if (!zone || otherZones.length || !profile) return { gap: "no_single_zone" }

  return {
    gap: "no_options",
    names: namesOf(carriers),
    async fix() {
      const offered = await fulfillment.retrieveFulfillmentOptions(provider_id)
      const input = offered
        .filter((data) => !data.is_return)
        .map((data) => ({
          name: String(data.name),
          data,
          provider_id,
          price_type: "calculated" as const,
          service_zone_id: zone.id,
          shipping_profile_id: profile.id,
          type: { label: String(data.name), code: String(data.id) },
          rules: [
            { attribute: "enabled_in_store", operator: "eq" as const, value: "true" },
            { attribute: "is_return", operator: "eq" as const, value: "false" },
          ],
        }))
      await createShippingOptionsWorkflow(container).run({ input })
    },
  }
}

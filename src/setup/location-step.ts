import { Modules } from "@medusajs/framework/utils"
import {
  createLinksWorkflow,
  createLocationFulfillmentSetWorkflow,
  createServiceZonesWorkflow,
  linkSalesChannelsToStockLocationWorkflow,
} from "@medusajs/medusa/core-flows"
import { readAll } from "../framework"
import { servicesOf } from "../payments/medusa"
import { SHIPPING_PROVIDER_ID } from "../quotes"
import { namesOf, type Gap, type SetupChange, type SetupContext, type SetupStep } from "./step"

const ZONE_NAME = "United States"

export interface Location {
  id: string
  name: string
  address: { country_code: string; province: string | null } | null
  sales_channels: ({ id: string } | null)[]
  fulfillment_providers: ({ id: string } | null)[]
  fulfillment_sets: ({ id: string; type: string; service_zones: Zone[] } | null)[]
}

interface Zone {
  id: string
  geo_zones: { country_code: string }[]
}

const FIELDS = [
  "id",
  "name",
  "address.country_code",
  "address.province",
  "sales_channels.id",
  "fulfillment_providers.id",
  "fulfillment_sets.id",
  "fulfillment_sets.type",
  "fulfillment_sets.service_zones.id",
  "fulfillment_sets.service_zones.geo_zones.country_code",
]

const isUs = (place: { country_code: string } | null): boolean =>
  place?.country_code.toLowerCase() === "us"
const shippingSetOf = (location: Location): Location["fulfillment_sets"][number] | undefined =>
  location.fulfillment_sets.find((set) => set?.type === "shipping")
const hasProvider = (location: Location): boolean =>
  location.fulfillment_providers.some((provider) => provider?.id === SHIPPING_PROVIDER_ID)
const hasChannel = (location: Location): boolean => location.sales_channels.some(Boolean)

export function usZonesOf(location: Location): Zone[] {
  return location.fulfillment_sets
    .flatMap((set) => (set?.type === "shipping" ? set.service_zones : []))
    .filter(({ geo_zones }) => geo_zones.some(isUs))
}

const shipsToUs = (location: Location): boolean => usZonesOf(location).length > 0

/** Whether a shopper in the US can be offered First Data's options from there. */
export const isReady = (location: Location): boolean =>
  shipsToUs(location) && hasProvider(location) && hasChannel(location)

export function readLocations({ container }: SetupContext, filters = {}): Promise<Location[]> {
  return readAll<Location>(servicesOf(container), "stock_location", FIELDS, filters)
}

/** The one that is nearest to shipping to the US already, and of equals the oldest. */
function likeliest(locations: Location[]): Location | undefined {
  const signs = [shipsToUs, hasChannel, hasProvider, ({ address }: Location) => isUs(address)]
  const rank = (location: Location): string =>
    [...signs, shippingSetOf].map((sign) => (sign(location) ? 0 : 1)).join("") + location.id
  return locations.toSorted((one, other) => (rank(one) < rank(other) ? -1 : 1))[0]
}

async function createZone(store: SetupContext, location: Location): Promise<void> {
  const { container } = store
  if (!shippingSetOf(location)) {
    const fulfillment_set_data = { name: `${location.name} shipping`, type: "shipping" }
    await createLocationFulfillmentSetWorkflow(container).run({
      input: { location_id: location.id, fulfillment_set_data },
    })
  }
  const [withSet] = await readLocations(store, { id: location.id })
  // A zone's name is unique across all locations.
  const namesakes = await container
    .resolve(Modules.FULFILLMENT)
    .listServiceZones({ name: ZONE_NAME })
  const zone = {
    name: namesakes.length ? `${ZONE_NAME} from ${location.name}` : ZONE_NAME,
    fulfillment_set_id: shippingSetOf(withSet!)!.id,
    geo_zones: [{ type: "country" as const, country_code: "us" }],
  }
  await createServiceZonesWorkflow(container).run({ input: { data: [zone] } })
}

function addProvider({ container }: SetupContext, { id }: Location): Promise<unknown> {
  const link = {
    [Modules.STOCK_LOCATION]: { stock_location_id: id },
    [Modules.FULFILLMENT]: { fulfillment_provider_id: SHIPPING_PROVIDER_ID },
  }
  return createLinksWorkflow(container).run({ input: [link] })
}

export const stockLocationStep: SetupStep = async (store) => {
  const { container } = store
  const locations = await readLocations(store)
  if (locations.some(isReady)) return { gap: null, names: namesOf(locations.filter(isReady)) }
  const location = likeliest(locations)
  if (!location) return { gap: "no_location", page: "/settings/locations" }

  const { id, name } = location
  const changes: SetupChange[] = []
  let gap: Gap = "no_sales_channel"
  if (!hasProvider(location)) {
    gap = "not_at_location"
    changes.push({ kind: "location_provider", name, make: () => addProvider(store, location) })
  }
  if (!shipsToUs(location)) {
    gap = "no_us_zone"
    changes.unshift({ kind: "service_zone", name, make: () => createZone(store, location) })
  }
  const [shop] = await container.resolve(Modules.STORE).listStores()
  if (!hasChannel(location) && shop?.default_sales_channel_id) {
    const input = { id, add: [shop.default_sales_channel_id] }
    const make = (): Promise<unknown> =>
      linkSalesChannelsToStockLocationWorkflow(container).run({ input })
    changes.push({ kind: "sales_channel", name, make })
  }
  return { gap, names: [name], page: `/settings/locations/${id}`, changes }
}

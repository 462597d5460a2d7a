import { readAll } from "../framework"
import { SHIPPING_PROVIDER_ID } from "./provider-ids"
import { readTaxedCountries } from "./tax/review"
import type { TaxServices } from "./tax/services"

/** Where a store uses our providers. Both lists are empty in one that only takes our payments. */
export interface ProviderUse {
  taxedCountries: string[]
  shippingOptionIds: string[]
}

const KEPT_MS = 10_000

interface Known {
  expiresAt: number
  reading: Promise<ProviderUse>
  use?: ProviderUse
}

const knownByStore = new WeakMap<object, Known>()

/** Kept for a few seconds, so that the requests of a store that uses neither make no query. */
export function readProviderUse(services: TaxServices): Promise<ProviderUse> {
  const kept = knownByStore.get(services.first_data)
  if (kept && performance.now() < kept.expiresAt) return kept.reading

  const known: Known = {
    expiresAt: performance.now() + KEPT_MS,
    reading: readFreshProviderUse(services),
  }
  knownByStore.set(services.first_data, known)
  known.reading.then(
    (use) => (known.use = use),
    () => (known.expiresAt = 0),
  )
  return known.reading
}

/** A call from Medusa shows at once that a provider has come into use. */
export function noteProviderCall(
  { first_data }: Pick<TaxServices, "first_data">,
  list: keyof ProviderUse,
): void {
  if (!knownByStore.get(first_data)?.use?.[list].length) knownByStore.delete(first_data)
}

export async function readFreshProviderUse(services: TaxServices): Promise<ProviderUse> {
  const filter = { provider_id: SHIPPING_PROVIDER_ID }
  const [taxedCountries, options] = await Promise.all([
    readTaxedCountries(services),
    readAll<{ id: string }>(services, "shipping_option", ["id"], filter),
  ])
  return { taxedCountries, shippingOptionIds: options.map(({ id }) => id) }
}

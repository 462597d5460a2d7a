import { readAll } from "../../framework"
import { LINKS } from "../../internals"
import { METHODS, type Method } from "../../modules/first-data/models/transaction"
import { PROVIDER_IDS } from "../rules"
import type { Services } from "./services"

/** Those of our ways to pay that the merchant has enabled in a region. */
export async function readMethods(services: Services, region_id: string | null): Promise<Method[]> {
  if (!region_id) return []
  const links = await readAll<{ payment_provider_id: string }>(
    services,
    LINKS.regionProvider,
    ["payment_provider_id"],
    { region_id },
  )
  return METHODS.filter((method) =>
    links.some((link) => link.payment_provider_id === PROVIDER_IDS[method]),
  )
}

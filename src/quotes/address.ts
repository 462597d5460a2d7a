import { stateCode, zipCode } from "../gateway"

/** As a shopper typed it, and perhaps not finished. */
export interface Address {
  country?: string | null
  state?: string | null
  zip?: string | null
}

/** All that a shipping file can tell apart. */
export interface Destination {
  country: string
  state?: string
}

export interface TaxAddress {
  state: string
  zip: string
}

export type TaxPlace =
  | ({ kind: "state" } & TaxAddress)
  | { kind: "incomplete" | "elsewhere" | "invalid_state" | "invalid_zip" }

/** Shoppers write these as states. The gateway lists them as countries. */
const TERRITORIES = new Map([
  ["AMERICANSAMOA", "AS"],
  ["GUAM", "GU"],
  ["NORTHERNMARIANAISLANDS", "MP"],
  ["PUERTORICO", "PR"],
  ["VIRGINISLANDS", "VI"],
])
const MILITARY = /^(AA|AE|AP|ARMEDFORCES.*)$/

const countryOf = ({ country }: Address): string => country?.trim().toUpperCase() ?? ""

function spellingOf({ state }: Address): string {
  return (state ?? "")
    .toUpperCase()
    .replace(/[^A-Z]/g, "")
    .replace(/^US/, "")
}

function territoryOf(address: Address): string | undefined {
  const spelling = spellingOf(address)
  return [...TERRITORIES].find((names) => names.includes(spelling))?.[1]
}

/** Null when the address does not say enough to choose a zone. */
export function shippingDestination(address: Address): Destination | null {
  const country = countryOf(address)
  if (country !== "US") return /^[A-Z]{2}$/.test(country) ? { country } : null
  const state = stateCode(address.state)
  if (state) return { country, state }
  const territory = territoryOf(address)
  return territory ? { country: territory } : null
}

/** Calctax knows the fifty states and the District of Columbia, and needs a ZIP code. */
export function taxPlace(address: Address): TaxPlace {
  if (countryOf(address) !== "US") return { kind: "elsewhere" }
  if (!address.state?.trim() || !address.zip?.trim()) return { kind: "incomplete" }
  const state = stateCode(address.state)
  if (!state) {
    const isReal = territoryOf(address) || MILITARY.test(spellingOf(address))
    return { kind: isReal ? "elsewhere" : "invalid_state" }
  }
  const zip = zipCode(address.zip)
  return zip ? { kind: "state", state, zip } : { kind: "invalid_zip" }
}

/** The same for any two addresses that Calctax treats alike, such as "TX 78701". */
export function taxPlaceName(address: Address): string {
  const place = taxPlace(address)
  return place.kind === "state" ? `${place.state} ${place.zip}` : place.kind
}

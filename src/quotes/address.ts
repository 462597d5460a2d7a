import { locate, type TypedAddress } from "../places"

/** Of a cart, an order or a stock location. */
export interface MedusaAddress {
  country_code?: string | null
  province?: string | null
  postal_code?: string | null
  city?: string | null
  address_1?: string | null
  address_2?: string | null
  metadata?: Record<string, unknown> | null
}

export const PLACE_FIELDS = ["country_code", "province", "postal_code", "city"] as const

export function typedAddressOf(address: MedusaAddress | null | undefined): TypedAddress {
  const { country_code: country, province: state, postal_code: zip, city } = address ?? {}
  return { country, state, zip, city }
}

/** All that a shipping file can tell apart. A territory is a country, as the gateway lists it. */
export interface ShippingDestination {
  country: string
  state?: string
}

/** Null when the address does not say enough to choose a zone. */
export function shippingDestination(address: TypedAddress): ShippingDestination | null {
  const { country, state, problems } = locate(address)
  if (!country || problems.country || problems.state) return null
  return country === "US" && state ? { country, state } : { country }
}

export interface TaxAddress {
  state: string
  zip: string
}

export type TaxPlace =
  /** Calctax knows the fifty states and the District of Columbia, and needs a ZIP code. */
  | ({ kind: "state" } & TaxAddress)
  | { kind: "territory" | "military"; state: string }
  | { kind: "incomplete"; state: string | null }
  | { kind: "foreign"; state: null; country: string | null }
  | { kind: "invalid"; state: null; field: "state" | "zip" }

export function taxPlace(address: TypedAddress): TaxPlace {
  const { kind, country, state, zip, problems } = locate(address)
  if (kind === "foreign") return { kind, state, country }
  const invalid = (field: "state" | "zip"): TaxPlace => ({ kind: "invalid", state: null, field })
  if (problems.zip === "missing") {
    return kind === "territory" || kind === "military"
      ? { kind, state }
      : { kind: "incomplete", state }
  }
  if (problems.state === "invalid") return invalid("state")
  if (kind === "unknown" || !zip) return invalid("zip")
  // Whoever gives a state's rate also judges its ZIP code.
  if (kind === "state") return { kind, state, zip }
  return problems.zip ? invalid("zip") : { kind, state }
}

/** The same for any two addresses that are taxed alike, such as "TX 78701". */
export function taxPlaceName(place: TaxPlace): string {
  if (place.kind === "state") return `${place.state} ${place.zip}`
  if (place.kind === "territory" || place.kind === "military") return place.state
  return place.kind === "foreign" ? "elsewhere" : place.kind
}

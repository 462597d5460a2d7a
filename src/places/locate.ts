import { countryCode, isMilitaryMail, letters, regionCode, zipCode, type Typed } from "./spelling"
import { COUNTRIES } from "./countries"
import { MILITARY, TERRITORIES } from "./table"
import { isZipIn, regionOfZip } from "./zip-codes"

/** As someone typed it, and perhaps not finished. */
export interface TypedAddress {
  country?: Typed
  state?: Typed
  zip?: Typed
  /** Tells military mail: APO, FPO or DPO. */
  city?: Typed
}

/** What is wrong with each typed field. A blank state is fine where the ZIP code gives one. */
export interface AddressProblems {
  country?: "missing" | "invalid"
  state?: "missing" | "invalid"
  zip?: "missing" | "invalid" | "other_state"
}

export type Place = { problems: AddressProblems } & (
  | {
      kind: "state" | "territory" | "military"
      /** "US", or a territory's own code. */
      country: string
      /** As on an envelope: "TX", "PR" or "AE". */
      state: string
      /** Five digits. */
      zip: string | null
    }
  /** In the US, but nothing says where. */
  | { kind: "unknown"; country: "US"; state: null; zip: string | null }
  | { kind: "foreign"; country: string | null; state: null; zip: null }
)

/**
 * Where an address is, however it is spelled. A typed state wins over its ZIP code's, and a blank
 * country is read as the US, as the gateway reads it.
 */
export function locate(address: TypedAddress): Place {
  const country = letters(address.country) ? countryCode(address.country) : "US"
  const zip = zipCode(address.zip)
  const zipRegion = zip && regionOfZip(zip)
  const named =
    militaryRegion(address, zipRegion) ??
    (country && TERRITORIES.has(country) ? country : null) ??
    (country === "US" ? regionCode(address.state) : null)
  if (!named && country !== "US") {
    const problems: AddressProblems = country ? {} : { country: "invalid" }
    return { kind: "foreign", country, state: null, zip: null, problems }
  }

  const state = named ?? zipRegion
  const problems: AddressProblems = {}
  if (!letters(address.country)) problems.country = "missing"
  if (!named && letters(address.state)) problems.state = "invalid"
  else if (!state) problems.state = "missing"
  if (!zipRegion) problems.zip = address.zip?.trim() ? "invalid" : "missing"
  else if (zip && state && !isZipIn(zip, state)) problems.zip = "other_state"

  if (!state) return { kind: "unknown", country: "US", state: null, zip, problems }
  if (TERRITORIES.has(state)) return { kind: "territory", country: state, state, zip, problems }
  return { kind: MILITARY.has(state) ? "military" : "state", country: "US", state, zip, problems }
}

/**
 * People also write military mail with the country of the base, or the state of its US post office.
 * The ZIP code alone does not tell: 09112 is in Germany too, and AE is also the Emirates.
 */
function militaryRegion({ country, state, city }: TypedAddress, zipRegion: Typed): string | null {
  const isMarked = [city, state, country].some(isMilitaryMail)
  const written = [state, country, city].map(regionCode).find(isMilitary) ?? null
  if (isMilitary(zipRegion) && (isMarked || written === zipRegion)) return zipRegion
  const isNoCountry = isMilitary(regionCode(country)) && !COUNTRIES.has(letters(country))
  return isMarked || isNoCountry ? written : null
}

const isMilitary = (code: Typed): code is string => MILITARY.has(code ?? "")

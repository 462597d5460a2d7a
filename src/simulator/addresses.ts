import { MILITARY, STATES, TERRITORIES } from "../places"
import type { Behaviour } from "./options"
import { declined, ERRORS, invalid } from "./refusals"
import type { Fields, Request } from "./request"

/** The manual says five, but the gateway has taken a Canadian postcode. */
const LONGEST_POSTCODE = { home: 5, abroad: 6 }

/** Whether an address is one that the US mail serves. */
export function isDomestic({ country = "US" }: Fields): boolean {
  return country.toUpperCase() === "US" || TERRITORIES.has(country.toUpperCase())
}

export function passesAsState(typed: string | undefined, behaviour: Behaviour): boolean {
  const state = typed?.toUpperCase() ?? ""
  if (MILITARY.has(state)) return behaviour.militaryStates
  return TERRITORIES.has(state) ? behaviour.territoryStates : STATES.has(state)
}

export const isInUs = ({ country = "US" }: Fields): boolean => country.toUpperCase() === "US"

/** The addresses of a transaction. A calculation has errors of its own. */
export function checkAddresses(request: Request, behaviour: Behaviour): void {
  const { billing = {}, shipping = {}, transactiondetails } = request
  for (const address of [billing, shipping]) {
    const { zip = "", state } = address
    const longest = LONGEST_POSTCODE[isDomestic(address) ? "home" : "abroad"]
    if (zip.length > longest) throw declined(ERRORS.tooLong)
    if (isDomestic(address) && /\D/.test(zip)) throw invalid(ERRORS.format)
    if (state && isInUs(address) && !passesAsState(state, behaviour)) throw invalid(ERRORS.state)
  }
  // The manual requires a state, yet its own examples send a house number and a ZIP code alone.
  const isPostal = Boolean(billing.address1 ?? billing.city) && isInUs(billing)
  const isRetail = /^retail$/i.test(transactiondetails?.transactionorigin ?? "")
  if (isPostal && !isRetail && !billing.state && !request.telecheck) throw invalid(ERRORS.state)
}

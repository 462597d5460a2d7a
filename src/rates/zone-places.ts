import { COUNTRIES, MILITARY, PROVINCES, STATES, TERRITORIES } from "../places"
import { placeCode, quote, valuesOf, type OnProblem } from "./text"

/** An empty list is a blank field: it matches everything. Territories are among the countries. */
export type Places = { countries: string[]; states: string[] }

const isState = (code: string): boolean => STATES.has(code)
const isCountry = (code: string): boolean => COUNTRIES.has(code)
const isTerritory = (code: string): boolean => TERRITORIES.has(code)

/** What the Postal Service takes as a state. */
export const isPostalState = (code: string): boolean =>
  isState(code) || MILITARY.has(code) || isTerritory(code)

/** Reads the fields of a zone line that hold letters. Many codes are both a state and a country. */
export function readPlaces(fields: string[], report: OnProblem): Places {
  const [first = [], ...others] = fields.map((field) => valuesOf(field).map(placeCode))
  const laterFields = others.filter((codes) => codes.length > 0)
  const later = laterFields.flat()
  const provinces = provinceProblem(first, laterFields)
  if (provinces) {
    report(provinces)
    return { countries: [], states: [] }
  }

  const [countries, states] = laterAreStates(first, laterFields, report)
    ? [first, later]
    : [[...first, ...later], []]
  for (const code of new Set(countries.filter((code) => !isCountry(code)))) {
    const hint = isPostalState(code) ? ` For the state, write "US::${code}".` : ""
    report(`${quote(code)} is not a country code.${code === "UK" ? ' Write "GB".' : hint}`)
  }
  for (const code of new Set(states.filter((code) => !isPostalState(code)))) {
    const hint = isCountry(code) ? ` For the country, write "US,${code}".` : ""
    report(`${quote(code)} is not a US state code.${hint}`)
  }
  return withTerritoriesAsCountries(countries, states)
}

function laterAreStates(first: string[], laterFields: string[][], report: OnProblem): boolean {
  const later = laterFields.flat()
  const couldBeCountries = later.every(isCountry)
  if (first.includes("US")) {
    // One field after the country is the manual's form for states: US::CA is California.
    // Several are its other form, US::MX::CA, unless their codes can only be states.
    if (laterFields.length <= 1 || !couldBeCountries) return true
    if (later.every(isState)) {
      report(
        `${quote(later.join("::"))} could be states or countries. Write ` +
          `${quote(`US::${later}`)} for states or ${quote(`US,${later}`)} for countries.`,
      )
    }
    return false
  }
  const areStates = couldBeCountries
    ? first.length === 0 && later.every(isState)
    : later.every(isPostalState)
  if (areStates && later.length > 0) {
    report(`States need the country US before them, like ${quote(`US::${later}`)}.`)
  }
  return areStates
}

/** CA::SK,NL,PE is meant as three provinces, and would price Slovakia, the Netherlands and Peru. */
function provinceProblem(first: string[], laterFields: string[][]): string | undefined {
  const fields = [first, ...laterFields]
  for (const [index, codes] of laterFields.entries()) {
    if (first.includes("US") && codes.every(isPostalState)) continue
    const country = fields[index]?.find((before) =>
      codes.every((code) => PROVINCES.get(before)?.includes(code)),
    )
    if (!country) continue
    const asCountries = codes.every(isCountry)
      ? ` If you mean countries, put commas between them all: ${quote(`${country},${codes}`)}.`
      : ""
    return (
      `${quote(codes.join())} looks like provinces of ${country}, but only the US can be priced ` +
      `by state. Write ${quote(country)} alone for the whole country.${asCountries}`
    )
  }
}

/** US::PR is Puerto Rico alone, and the gateway lists it as a country. */
function withTerritoriesAsCountries(countries: string[], codes: string[]): Places {
  const territories = codes.filter(isTerritory)
  const states = codes.filter((code) => !isTerritory(code))
  const namesOnlyTerritories = territories.length > 0 && states.length === 0
  const named = countries.filter((code) => code !== "US" || !namesOnlyTerritories)
  return { countries: [...new Set([...named, ...territories])], states: [...new Set(states)] }
}

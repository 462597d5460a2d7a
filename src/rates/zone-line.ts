import { COUNTRIES, placeCode, STATES } from "./places"
import { quote, valuesOf, type Report } from "./text"

/** An empty list, like a null carrier, is a blank field: it matches everything. */
type Places = { countries: string[]; states: string[] }
type Charges = { carrier: number | null; cents: number[] }
export type ZoneLine = { name: string } & Places & Charges

/**
 * Reads a zone definition line. The manual's examples differ in their number of fields, so fields
 * are told apart by content: letters are places, and numbers are the carrier and the prices.
 * `rangeCount` is unknown under a zone type line that could not be read.
 */
export function readZoneLine(
  [name = "", ...fields]: string[],
  rangeCount: number | undefined,
  report: Report,
): ZoneLine {
  if (!/^[a-z]{1,19}$/i.test(name)) {
    report(`The zone name ${quote(name)} must be 1 to 19 letters, with no spaces or digits.`)
  }
  const firstNumber = fields.findIndex((field) => /\d/.test(field))
  const placeFields = firstNumber < 0 ? fields : fields.slice(0, firstNumber)
  const numberFields = fields.slice(placeFields.length)
  return {
    name,
    ...readPlaces(placeFields, report),
    ...readCharges(numberFields, placeFields.at(-1) === "", rangeCount, report),
  }
}

function readPlaces(fields: string[], report: Report): Places {
  const [first = [], ...others] = fields.map((field) => valuesOf(field).map(placeCode))
  const laterFields = others.filter((codes) => codes.length > 0)
  const later = laterFields.flat()
  const couldBeStates = later.every((code) => STATES.has(code))
  const couldBeCountries = later.every((code) => COUNTRIES.has(code))

  let laterAreStates: boolean
  if (first.includes("US")) {
    // One field after the country is the manual's form for states: US::CA is California.
    // Several are its other form, US::MX::CA, unless their codes can only be states.
    laterAreStates = laterFields.length <= 1 || !couldBeCountries
    if (!laterAreStates && couldBeStates) {
      report(
        `${quote(later.join("::"))} could be states or countries. Write ` +
          `${quote(`US::${later}`)} for states or ${quote(`US,${later}`)} for countries.`,
      )
    }
  } else {
    laterAreStates = couldBeStates && (!couldBeCountries || first.length === 0)
    if (laterAreStates && later.length > 0) {
      report(`States need the country US before them, like ${quote(`US::${later}`)}.`)
    }
  }

  const countries = new Set(laterAreStates ? first : [...first, ...later])
  const states = new Set(laterAreStates ? later : [])
  for (const code of countries) {
    if (COUNTRIES.has(code)) continue
    const hint = STATES.has(code) ? ` For the state, write "US::${code}".` : ""
    report(`${quote(code)} is not a country code.${code === "UK" ? ' Write "GB".' : hint}`)
  }
  for (const code of states) {
    if (STATES.has(code)) continue
    const hint = COUNTRIES.has(code) ? ` For the country, write "US,${code}".` : ""
    report(`${quote(code)} is not a US state code.${hint}`)
  }
  return { countries: [...countries], states: [...states] }
}

function readCharges(
  fields: string[],
  followsBlank: boolean,
  rangeCount: number | undefined,
  report: Report,
): Charges {
  const [first = [], ...rest] = fields.map(valuesOf).filter((values) => values.length > 0)
  const all = [...first, ...rest.flat()]
  const startsAlone = first.length === 1 && fields.length > 1
  const startsWhole = /^\d+$/.test(first[0] ?? "")

  // With a field for each price, only the count shows whether the first number is a carrier.
  const fieldPerPrice = rest.length > 0 && rest.every((values) => values.length === 1)
  const couldAllBePrices = all.length === rangeCount && (fieldPerPrice || !startsWhole)
  if (couldAllBePrices && startsWhole && !followsBlank) {
    report(
      `${quote(all[0] ?? "")} could be a carrier or the first price. ` +
        "Add the missing price, or put commas between the prices.",
    )
  }
  const hasCarrier = startsAlone && !couldAllBePrices
  const prices = hasCarrier ? rest.flat() : all

  if (hasCarrier && !/^\d{1,9}$/.test(all[0] ?? "")) {
    report(`The carrier must be a whole number, not ${quote(all[0] ?? "")}.`)
  }
  if (first.length > 1 && rest.length > 0) {
    report(`A zone has one carrier, not ${quote(first.join())}. Write a line for each.`)
  } else if (prices.length === 0) {
    report("The prices are missing. Write one for each range.")
  } else if (rangeCount !== undefined && prices.length !== rangeCount) {
    report(
      `Write one price for each range: this line has ${prices.length}, and its zone type has ` +
        `${rangeCount}. Commas separate prices, so an amount cannot contain one.`,
    )
  }
  return {
    carrier: hasCarrier ? Number(all[0]) : null,
    cents: prices.map((price) => readPrice(price, report)),
  }
}

function readPrice(text: string, report: Report): number {
  const match = /^\$? ?(?=\.?\d)(\d{0,7})(?:\.(\d{0,2})0*)?$/.exec(text)
  const [, dollars = "", cents = ""] = match ?? []
  if (!match) {
    report(`${quote(text)} is not a price in dollars and cents under ten million, like "6.50".`)
  } else if (/^0\d\d$/.test(dollars)) {
    report(`${quote(text)} looks like the end of an amount with a thousands comma. Leave it out.`)
  }
  return Number(dollars) * 100 + Number(cents.padEnd(2, "0"))
}

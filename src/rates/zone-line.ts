import { quote, valuesOf, type OnProblem } from "./text"
import { readPlaces, type Places } from "./zone-places"

/** A null carrier is a blank field: it matches every carrier. */
type CarrierPrices = { carrier: number | null; cents: number[] }
export type ZoneLine = { name: string } & Places & CarrierPrices

/**
 * Reads a zone definition line. The manual's examples differ in their number of fields, so fields
 * are told apart by content: letters are places, and numbers are the carrier and the prices.
 * `rangeCount` is unknown under a zone type line that could not be read.
 */
export function readZoneLine(
  [name = "", ...fields]: string[],
  rangeCount: number | undefined,
  report: OnProblem,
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

function readCharges(
  fields: string[],
  followsBlank: boolean,
  rangeCount: number | undefined,
  report: OnProblem,
): CarrierPrices {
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

function readPrice(text: string, report: OnProblem): number {
  const match = /^\$? ?(?=\.?\d)(\d{0,7})(?:\.(\d{0,2})0*)?$/.exec(text)
  const [, dollars = "", cents = ""] = match ?? []
  if (!match) {
    report(`${quote(text)} is not a price in dollars and cents under ten million, like "6.50".`)
  } else if (/^0\d\d$/.test(dollars)) {
    report(`${quote(text)} looks like the end of an amount with a thousands comma. Leave it out.`)
  }
  return Number(dollars) * 100 + Number(cents.padEnd(2, "0"))
}

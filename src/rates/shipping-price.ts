import { COUNTRIES, TERRITORIES } from "../places"
import type { ShippingRules, Zone } from "./shipping-file"
import { placeCode } from "./text"
import { isPostalState } from "./zone-places"

export type Shipment = {
  /** Defaults to US. */
  country?: string
  state?: string
  carrier?: number
  /** In the unit of the file's ranges. */
  weight?: number
  items?: number
  totalCents?: number
}

/** How to read what the gateway's manual leaves open. The first value of each is the default. */
export type ShippingReadings = {
  /** Where 5.2 falls between the ranges 1-5 and 6-20. */
  fractions?: "up" | "down" | "nearest"
  /** Every item at the price of the count's range, or the nth item at the price of n's range. */
  method2?: "by-count" | "graduated"
  /** Which weight chooses the range whose price is charged for each item. */
  method4?: "weight-per-item" | "total-weight"
}

export type ShippingPrice =
  | { ok: true; cents: number; zone: string; line: number }
  | { ok: false; error: "invalid_criteria" | "invalid_country" | "invalid_state" | "no_rate" }

export const PER_POUND = { lb: 1, oz: 16, kg: 0.45359237, g: 453.59237 }

const MILLIONTHS = 1_000_000

export function priceShipping(
  rules: ShippingRules,
  shipment: Shipment,
  readings: ShippingReadings = {},
): ShippingPrice {
  const state = placeCode(shipment.state)
  const named = placeCode(shipment.country) || "US"
  const country = named === "US" && TERRITORIES.has(state) ? state : named
  if (!COUNTRIES.has(country)) return { ok: false, error: "invalid_country" }
  if (country === "US" && !isPostalState(state)) return { ok: false, error: "invalid_state" }

  const namesState = (zone: Zone): boolean => country === "US" && zone.states.length > 0
  const rank = (zone: Zone): number =>
    (namesState(zone) ? 4 : zone.countries.length > 0 ? 2 : 0) + (zone.carrier === null ? 0 : 1)
  const serving = rules.zones.filter(
    (zone) =>
      (zone.countries.length === 0 || zone.countries.includes(country)) &&
      (!namesState(zone) || zone.states.includes(state)),
  )
  const [zone] = serving
    .filter(({ carrier }) => carrier === null || carrier === shipment.carrier)
    .sort((a, b) => rank(b) - rank(a))
  if (!zone) {
    const needsCarrier = serving.length > 0 && shipment.carrier == null
    return { ok: false, error: needsCarrier ? "invalid_criteria" : "no_rate" }
  }

  const cents = charge(zone, shipment, readings)
  if (!Number.isSafeInteger(cents)) return { ok: false, error: "invalid_criteria" }
  return { ok: true, cents, zone: zone.name, line: zone.line }
}

/** NaN when the shipment lacks something that the zone's method needs. */
function charge(zone: Zone, shipment: Shipment, readings: ShippingReadings): number {
  const items = positiveWhole(shipment.items)
  // Whole millionths keep a unit conversion's 5.0000000001 inside the range 1-5.
  const weight = positiveWhole(Math.ceil(Math.round((shipment.weight ?? 0) * 1e9) / 1000))

  const priceAt = (amount: number, perUnit = 1): number => {
    if (!Number.isSafeInteger(amount) || !Number.isSafeInteger(perUnit)) return NaN
    const rest = amount % perUnit
    const roundsUp = { up: rest > 0, down: false, nearest: rest * 2 >= perUnit }
    const value = (amount - rest) / perUnit + Number(roundsUp[readings.fractions ?? "up"])
    return zone.cents[zone.ranges.findIndex(({ to }) => to === null || value <= to)] ?? NaN
  }

  switch (zone.method) {
    case 1:
      return priceAt(items)
    case 2:
      return readings.method2 === "graduated" ? graduated(zone, items) : priceAt(items) * items
    case 3:
      return priceAt(weight, MILLIONTHS)
    case 4:
      return priceAt(weight, MILLIONTHS * (readings.method4 === "total-weight" ? 1 : items)) * items
    case 5:
      return priceAt(positiveWhole(shipment.totalCents), 100)
  }
}

function graduated({ ranges, cents }: Zone, items: number): number {
  return ranges.reduce((sum, { from, to }, index) => {
    const count = Math.max(0, Math.min(items, to ?? items) - from + 1)
    return sum + count * (cents[index] ?? NaN)
  }, 0)
}

function positiveWhole(value: number | undefined): number {
  return value !== undefined && Number.isSafeInteger(value) && value > 0 ? value : NaN
}

/** The carrier numbers that the file names, in ascending order. */
export function carriersOf(rules: ShippingRules): number[] {
  return [...new Set(rules.zones.flatMap((zone) => zone.carrier ?? []))].sort((a, b) => a - b)
}

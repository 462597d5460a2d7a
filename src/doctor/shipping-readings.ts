// The ways in which the gateway might read a shipping file, and shipments that tell them apart.
import { COUNTRIES, STATES } from "../places"
import { priceShipping, type Shipment, type ShippingRules, type Zone } from "../rates"
import { PER_POUND } from "../rates/shipping-price"

/** Each open point's possible answers, as the report words them. The plugin assumes the first. */
export const ANSWERS = {
  unit: {
    lb: "In the unit of the file's ranges, with no conversion.",
    oz: "In ounces, where the file's ranges are in pounds.",
    kg: "In kilograms, where the file's ranges are in pounds.",
    g: "In grams, where the file's ranges are in pounds.",
  },
  fractions: {
    up: "In the higher range.",
    down: "In the lower range.",
    nearest: "In the nearer range.",
  },
  method2: {
    "by-count": "The item count picks a range, whose price is charged for every item.",
    graduated: "The nth item is charged the price of the range that holds n.",
  },
  method4: {
    "weight-per-item": "The weight per item picks a range, whose price is charged for every item.",
    "total-weight": "The total weight picks a range, whose price is charged for every item.",
  },
} as const

export type Point = keyof typeof ANSWERS
export type ShippingReading = { [P in Point]: keyof (typeof ANSWERS)[P] }

export const POINTS = Object.keys(ANSWERS) as Point[]

export const READINGS = POINTS.reduce<object[]>(
  (readings, point) =>
    readings.flatMap((reading) =>
      Object.keys(ANSWERS[point]).map((answer) => ({ ...reading, [point]: answer })),
    ),
  [{}],
) as ShippingReading[]

const ZONES_PER_METHOD = 3

/** The price in cents under one reading, or null where that reading finds none. */
export function priceUnder(
  reading: ShippingReading,
  rules: ShippingRules,
  sent: Shipment,
): number | null {
  const weight = (sent.weight ?? 0) / PER_POUND[reading.unit]
  const price = priceShipping(rules, { ...sent, weight }, reading)
  return price.ok ? price.cents : null
}

/** Shipments on either side of the first step in price, for a few zones of each method. */
export function trialShipments(rules: ShippingRules): Shipment[] {
  const stepOf = ({ ranges, cents }: Zone): number | null | undefined =>
    ranges.find((_range, at) => cents[at] !== cents[at + 1])?.to
  const steppedFirst = rules.zones.toSorted((a, b) => Number(!stepOf(a)) - Number(!stepOf(b)))
  return [...new Set(steppedFirst.map(({ method }) => method))]
    .flatMap((method) =>
      steppedFirst.filter((zone) => zone.method === method).slice(0, ZONES_PER_METHOD),
    )
    .flatMap((zone) => {
      const place = placeIn(zone, rules)
      return place ? sizesAround(stepOf(zone) ?? 1).map((size) => ({ ...place, ...size })) : []
    })
}

function sizesAround(step: number): Shipment[] {
  const amounts = [step, step + 0.25, step + 0.75, step + 1.5]
  const weights = amounts.flatMap((amount) => Object.values(PER_POUND).map((per) => amount * per))
  return [
    ...amounts.map((amount) => ({ weight: 1, items: 1, totalCents: amount * 100 })),
    ...[1, step + 2].flatMap((items) =>
      weights.map((weight) => ({ weight: Number(weight.toFixed(2)), items, totalCents: 100 })),
    ),
  ]
}

/** A destination and carrier that this zone prices, and no more specific one. */
function placeIn(zone: Zone, rules: ShippingRules): Shipment | undefined {
  const countries = zone.countries.length > 0 ? zone.countries : ["US", ...COUNTRIES]
  return countries
    .flatMap((country): Shipment[] =>
      country === "US" ? [...STATES.keys()].map((state) => ({ country, state })) : [{ country }],
    )
    .map((place) => ({ ...place, carrier: zone.carrier ?? undefined }))
    .find((place) => {
      const price = priceShipping(rules, { ...place, weight: 1, items: 1, totalCents: 100 })
      return price.ok && price.line === zone.line
    })
}

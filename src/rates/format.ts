import { STATES } from "../places"
import type { TaxRules } from "./fulltax"
import type { ShippingRules, Zone } from "./shipping-file"
import type { Range } from "./zone-type-line"

// The parsers take more than the gateway is known to. These write the manual's own form.

export function formatShippingFile({ zones }: ShippingRules): string {
  const types = zones.map(({ method, ranges }) => `zone type::${method}::${ranges.map(range)}`)
  const lines = zones.flatMap((zone, index) => [
    ...(types[index] === types[index - 1] ? [] : [types[index]]),
    ...zoneLines(zone),
  ])
  return `${lines.join("\n")}\n`
}

function range({ from, to }: Range): string {
  if (to === null) return `${from}+`
  return from === to ? `${from}` : `${from}-${to}`
}

/** States get a line of their own, where no other country can be taken for theirs. */
function zoneLines({ name, countries, states, carrier, cents }: Zone): string[] {
  const whole = countries.filter((country) => country !== "US" || states.length === 0)
  const places = [states.length > 0 && `US::${states}`, whole.join()].filter(Boolean)
  const prices = cents.map((each) => (each / 100).toFixed(each % 100 ? 2 : 0))
  return (places.length ? places : [""]).map((place) =>
    [name, place, carrier ?? "", prices.join()].join("::"),
  )
}

/** Without territories and military regions, about which the gateway is never asked. */
export function formatFulltax({ states }: TaxRules): string {
  const entries = Object.entries(states)
    .filter(([state]) => STATES.has(state))
    .map(([state, rate]) => `${state} ${rate.kind === "rate" ? rate.percent : "mun"}`)
  return `fulltax: ${entries.join(", ")}\n`
}

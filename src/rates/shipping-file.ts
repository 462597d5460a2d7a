import { parseLines, quote, type Parsed, type OnProblem } from "./text"
import { readZoneLine, type ZoneLine } from "./zone-line"
import { readZoneType, type ZoneType } from "./zone-type-line"

/** A zone definition line with its zone type. `cents` holds a price for each of `ranges`. */
export type Zone = ZoneLine & ZoneType & { line: number }
export type ShippingRules = { zones: Zone[] }

const TYPE_TAG = /^zone[ _-]?type$/i

export function parseShippingFile(input: string | Uint8Array): Parsed<ShippingRules> {
  return parseLines(input, (lines, reportOn) => {
    const zones: Zone[] = []
    const rows = lines.map(({ line, text }) => {
      const fields = text.split(/: ?:/).map((field) => field.trim())
      return { line, fields, isType: TYPE_TAG.test(fields[0] ?? "") }
    })
    let section: { type: ZoneType | undefined } | undefined

    rows.forEach(({ line, fields, isType }, index) => {
      const report = reportOn(line)
      if (fields.length === 1) {
        report(`${quote(fields.join())} is not a rule. Fields are separated by two colons.`)
      } else if (isType) {
        section = { type: readZoneType(fields.slice(1), report) }
        if (rows[index + 1]?.isType ?? true) report("No zone follows this zone type line.")
      } else if (!section) {
        report('A line like "zone type::3::1-5,6+" must come before the first zone.')
      } else {
        let sound = true
        const zone = readZoneLine(fields, section.type?.ranges.length, (message) => {
          sound = false
          report(message)
        })
        if (sound && section.type) zones.push({ ...zone, ...section.type, line })
      }
    })

    reportClashes(zones, reportOn)
    return { zones }
  })
}

/** Two zones clash when neither is more specific for some shipment and their prices differ. */
function reportClashes(zones: Zone[], reportOn: (line: number) => OnProblem): void {
  const claims = new Map<string, { zone: Zone; tariff: string }>()

  for (const zone of zones) {
    const tariff = JSON.stringify([zone.method, zone.ranges, zone.cents])
    const carrier = zone.carrier === null ? "any carrier" : `carrier ${zone.carrier}`
    const clashes = new Map<Zone, string>()
    for (const place of placesOf(zone)) {
      const claim = `${place} by ${carrier}`
      const earlier = claims.get(claim)
      if (!earlier) claims.set(claim, { zone, tariff })
      else if (earlier.tariff !== tariff) clashes.set(earlier.zone, claim)
    }
    for (const [earlier, claim] of clashes) {
      reportOn(zone.line)(
        `"${earlier.name}" on line ${earlier.line} already prices ${claim}, differently. Keep one.`,
      )
    }
  }
}

function placesOf({ countries, states }: Zone): string[] {
  if (countries.length === 0) return ["any country"]
  return countries.flatMap((country) =>
    country === "US" && states.length > 0 ? states.map((state) => `US::${state}`) : country,
  )
}

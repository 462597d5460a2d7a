import { ROWS } from "./table"

const SPANS = ROWS.flatMap(([code, , zipCodes]) =>
  zipCodes.split(" ").map((span) => {
    const [first = "", last = first] = span.split("-")
    return { code, first, last }
  }),
).sort((a, b) => b.first.length - a.first.length)

/** The state, territory or military region of five digits. Null where none has their prefix. */
export function regionOfZip(zip: string): string | null {
  if (!/^\d{5}$/.test(zip)) return null
  const span = SPANS.find(({ first, last }) => {
    const start = zip.slice(0, first.length)
    return first <= start && start <= last
  })
  return span?.code ?? null
}

/**
 * ZIP codes with towns in two states, from the Census Bureau's 2010 ZCTA to Place Relationship File
 * as listed at https://gis.stackexchange.com/questions/53918.
 */
const SHARED = new Map(
  Object.entries({
    "02861": ["MA", "RI"],
    "42223": ["KY", "TN"],
    "59221": ["MT", "ND"],
    "63673": ["IL", "MO"],
    "71749": ["AR", "LA"],
    "73949": ["OK", "TX"],
    "81137": ["CO", "NM"],
    "84536": ["AZ", "UT"],
    "86044": ["AZ", "UT"],
    "86515": ["AZ", "NM"],
    "88063": ["NM", "TX"],
    "89439": ["CA", "NV"],
    "97635": ["CA", "OR"],
  }),
)

export function isZipIn(zip: string, region: string): boolean {
  return SHARED.get(zip)?.includes(region) ?? regionOfZip(zip) === region
}

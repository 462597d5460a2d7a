import { BORDER_ZIP_CODES } from "./border-zip-codes"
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

/** Whether addresses in that state, territory or military region can have this ZIP code. */
export function isZipIn(zip: string, region: string): boolean {
  return (
    regionOfZip(zip) === region || (BORDER_ZIP_CODES[region]?.split(" ").includes(zip) ?? false)
  )
}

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

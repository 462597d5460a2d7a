import { asciiDigits } from "./digits"
import { ROWS, STATES, TERRITORIES } from "./table"

export type Typed = string | null | undefined

/** No place is spelled nearly this long, and patterns should not run over more. */
const LONGEST = 256

const plain = (text: Typed): string => (text ?? "").slice(0, LONGEST).normalize("NFKD")

/** Capitals alone, without accents, spaces or punctuation. */
export const letters = (text: Typed): string =>
  plain(text)
    .toUpperCase()
    .replace(/[^\p{L}\p{N}]/gu, "")

const OTHER_NAMES: Partial<Record<string, string[]>> = {
  DC: ["Washington DC"],
  MP: ["CNMI", "Northern Marianas", "Commonwealth of the Northern Mariana Islands"],
  PR: ["Commonwealth of Puerto Rico"],
  VI: ["Virgin Islands US", "Virgin Islands of the United States", "United States Virgin Islands"],
  FM: ["Federated States of Micronesia"],
  AA: ["Armed Forces America", "Armed Forces of the Americas"],
  AE: ["Armed Forces Africa", "Armed Forces Canada", "Armed Forces Middle East"],
}

const REGIONS = new Map(
  ROWS.flatMap(([code, name]) =>
    [code, name, code + name, name + code, ...(OTHER_NAMES[code] ?? [])]
      .flatMap((spelling) => [spelling, `US${spelling}`])
      .map((spelling) => [letters(spelling), code] as const),
  ),
)

const COUNTRY_NAMES = new Map([
  ["USA", "US"],
  ["UNITEDSTATES", "US"],
  ["UNITEDSTATESOFAMERICA", "US"],
  ["UK", "GB"],
])

const MILITARY_MAIL = /^(?:[AFD]PO|ARMEDFORCES)(A[AEP])?$/

/** "APO", "F.P.O.", "DPO AE": what military mail has in place of a city. */
export const isMilitaryMail = (text: Typed): boolean => MILITARY_MAIL.test(letters(text))

/** The postal code of a state, a territory or a military region, from its code or its name. */
export function regionCode(text: Typed): string | null {
  const spelling = letters(text)
  return REGIONS.get(spelling) ?? MILITARY_MAIL.exec(spelling)?.[1] ?? null
}

/** The fifty states and the District of Columbia only. "Texas", "us-tx" and "tx" all give "TX". */
export function stateCode(text: Typed): string | null {
  const code = regionCode(text)
  return code && STATES.has(code) ? code : null
}

/** Any two letters pass. Of names, it knows those of the United States and its territories. */
export function countryCode(text: Typed): string | null {
  const spelling = letters(text)
  const code = COUNTRY_NAMES.get(spelling) ?? spelling
  if (/^[A-Z]{2}$/.test(code)) return code
  const region = regionCode(text)
  return region && TERRITORIES.has(region) ? region : null
}

/** The five digits of a ZIP code or a ZIP+4. */
export function zipCode(text: Typed): string | null {
  const digits = asciiDigits(plain(text)).replace(/\p{Cf}/gu, "")
  return /^(\d{5})[\s+\p{Pd}−ー]*(?:\d{4})?$/u.exec(digits.trim())?.[1] ?? null
}

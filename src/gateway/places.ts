import { fitText } from "./text"

/** The codes of the manual's section 3.13: the fifty states and the District of Columbia. */
export const US_STATES: Readonly<Record<string, string>> = Object.freeze({
  AL: "Alabama",
  AK: "Alaska",
  AZ: "Arizona",
  AR: "Arkansas",
  CA: "California",
  CO: "Colorado",
  CT: "Connecticut",
  DE: "Delaware",
  DC: "District of Columbia",
  FL: "Florida",
  GA: "Georgia",
  HI: "Hawaii",
  ID: "Idaho",
  IL: "Illinois",
  IN: "Indiana",
  IA: "Iowa",
  KS: "Kansas",
  KY: "Kentucky",
  LA: "Louisiana",
  ME: "Maine",
  MD: "Maryland",
  MA: "Massachusetts",
  MI: "Michigan",
  MN: "Minnesota",
  MS: "Mississippi",
  MO: "Missouri",
  MT: "Montana",
  NE: "Nebraska",
  NV: "Nevada",
  NH: "New Hampshire",
  NJ: "New Jersey",
  NM: "New Mexico",
  NY: "New York",
  NC: "North Carolina",
  ND: "North Dakota",
  OH: "Ohio",
  OK: "Oklahoma",
  OR: "Oregon",
  PA: "Pennsylvania",
  RI: "Rhode Island",
  SC: "South Carolina",
  SD: "South Dakota",
  TN: "Tennessee",
  TX: "Texas",
  UT: "Utah",
  VT: "Vermont",
  VA: "Virginia",
  WA: "Washington",
  WV: "West Virginia",
  WI: "Wisconsin",
  WY: "Wyoming",
})

const TERRITORIES = ["AS", "GU", "MP", "PR", "VI"]

const letters = (text: string): string =>
  fitText(text, 96)
    .toUpperCase()
    .replace(/[\s.,_-]/g, "")

const STATE_SPELLINGS = new Map<string, string>([
  ...Object.entries(US_STATES).flatMap(([code, name]) =>
    [code, `US${code}`, letters(name)].map((spelling): [string, string] => [spelling, code]),
  ),
  ["WASHINGTONDC", "DC"],
])

const COUNTRY_SPELLINGS = new Map([
  ["USA", "US"],
  ["UNITEDSTATES", "US"],
  ["UNITEDSTATESOFAMERICA", "US"],
  ["UK", "GB"],
])

/** "Texas", "us-tx" and "tx" all give "TX". */
export function stateCode(text: string | null | undefined): string | null {
  return STATE_SPELLINGS.get(letters(text ?? "")) ?? null
}

/** Any two-letter code passes too, for the gateway to judge. */
export function regionCode(text: string): string | null {
  return stateCode(text) ?? /^(?:US)?([A-Z]{2})$/.exec(letters(text))?.[1] ?? null
}

export function stateOrTerritoryCode(text: string): string | null {
  return stateCode(text) ?? TERRITORIES.find((code) => code === regionCode(text)) ?? null
}

export function countryCode(text: string): string | null {
  const spelling = letters(text)
  return COUNTRY_SPELLINGS.get(spelling) ?? (/^[A-Z]{2}$/.test(spelling) ? spelling : null)
}

/** The five digits of a ZIP code or a ZIP+4. */
export function zipCode(text: string | null | undefined): string | null {
  return /^(\d{5})[ +-]*(?:\d{4})?$/.exec(fitText(text ?? "", 32))?.[1] ?? null
}

// Which of an address's numbers a bank has on file. It compares that number and the ZIP code.

const UNIT_WORD =
  "apt|apto|apartment|suite|ste|unit|floor|fl|flat|level|room|rm|bldg|building|dept|office|lot|space|spc|trlr|pmb|ph|door|gate|dock"
const UNIT = new RegExp(
  [
    String.raw`\b(?:${UNIT_WORD})(?![a-z])[ .:#-]*(?:no\b[ .]*)?[a-z]?-?\d[\w-]*`,
    String.raw`\b\d+(?:(?:st|nd|rd|th) ?floor| ?floor$|(?:st|nd|rd|th)? ?fl\b)`,
    // "#12 Elm St" is a house, and "#4 12 Elm St" a flat in it.
    String.raw`(?<!^)# ?[\w-]+|^# ?[\w-]+(?=$|[ -]+\d+ )`,
  ].join("|"),
  "g",
)

const MILITARY_BOX = /\b(?:psc|cmr|unit|omc|upr) ?#?(\d+)\W+box\b/
const BOX = /(?:^|\b(?:p ?o|post office) ?)(?:box|apartado|pob) ?(?:no |# ?)?(\d+)/
const STREET =
  "st|street|ave?|avenue|blvd|boulevard|dr|drive|ln|lane|rd|road|way|ct|court|pl|place|pkwy|parkway|cir|circle|ter|terrace|trl|trail|hwy|highway"
const NAMES_A_STREET = new RegExp(String.raw`\b(?:${STREET})\b`)
const ENDS_A_STREET = new RegExp(String.raw`\w (?:${STREET}) $`)
/** After these a number names the road, as in "County Road 12". */
const NUMBERED_ROAD =
  /(?:\b(?:highway|hwy|route|rte?|road|rd|interstate|[cfr][rm]|sr|hc|us|calle|carr|carrera|km)|^ave(?:nue|nida)?) $/

/** "12", "12b" or "12-b" as a word. Not "5th", nor "4-12", whose house may be either number. */
const NUMBER = /(?<![\w/-])(\d+)(?:-?[a-z])?(?![\w/-])/

interface HouseNumberCandidate {
  number: string
  /** It stands with a word such as "Street" or "Box". */
  isPlain: boolean
}

/** From lines of ASCII. It gives none when in doubt, as a wrong number is a sure mismatch. */
export function houseNumber(lines: (string | undefined)[], country = "US"): string | undefined {
  const text = lines.filter(Boolean).join(",").toLowerCase().replace(/\./g, " ").replace(/ +/g, " ")
  const military = MILITARY_BOX.exec(text)?.[1]
  if (military) return military

  const candidates = partsOf(text, country).flatMap((part) => candidateIn(part, country) ?? [])
  const plain = candidates.find(({ isPlain }) => isPlain)
  return (plain ?? (candidates.length === 1 ? candidates[0] : undefined))?.number
}

/** What stands between commas, less flats and floors. "12, Elm St" and "Via Roma, 12" stay whole. */
function partsOf(text: string, country: string): string[] {
  const flatFirst = country === "CA" ? /^\w+ ?[/-] ?(?=\d+ )/ : /^(?:[a-z]+ )?\w+\/(?=\d+ )/
  const joined = country === "US" ? text : text.replace(/^(\D+), ?(\d+[a-z]?)(?=,|$)/, "$1 $2")
  return joined
    .split(/[,;]/)
    .map((part) => part.trim().replace(flatFirst, ""))
    .map((part) => (BOX.test(part) ? part : part.replace(UNIT, " ")))
    .map((part) => part.replace(/^(?:[ #-]|no\b)+/, "").trim())
    .filter(Boolean)
    .join(",")
    .replace(/(^|,)(\d+[a-z]?),(?=[a-z]|\d+(?:st|nd|rd|th) )/g, "$1$2 ")
    .replace(/(^|,)(\d+)(?=[a-z]{3})/g, "$1$2 ")
    .split(",")
}

function candidateIn(part: string, country: string): HouseNumberCandidate | undefined {
  const match = NUMBER.exec(part)
  const box = BOX.exec(part)?.[1]
  if (box && match?.index !== 0) return { number: box, isPlain: true }
  if (!match?.[1]) return undefined

  const number = match[1]
  const before = part.slice(0, match.index)
  const after = part.slice(match.index + match[0].length)
  const isPlain = NAMES_A_STREET.test(after)
  if (!before) return /[a-z]/.test(after) ? { number, isPlain } : undefined
  if (NUMBERED_ROAD.test(before)) return undefined
  // Much of the world writes the number last.
  const endsAStreet = !after && (country !== "US" || ENDS_A_STREET.test(before))
  return isPlain || endsAStreet ? { number, isPlain } : undefined
}

// Reads numbers as people write them, for the server, the admin panel and the commands alike.
import { asciiDigits } from "./places"

export type DecimalMark = "." | ","

export type Reading =
  /** Plain digits with a point, as "-1234.5". */
  | { value: string; problem?: undefined }
  | { value?: undefined; problem: "unreadable" | "ambiguous" | "too_precise" }

export interface Notation {
  /** The most decimals that the number can have. */
  decimals: number
  /** The writer's own, where it is known. It matters only for the likes of 1,500 and 1.500. */
  decimalMark?: DecimalMark
}

const MAX_LENGTH = 100

/** A whole part, with one mark between its thousands, or between its lakhs as in India. */
const WHOLE = /^(?:\d*|[1-9]\d{0,2}([.,' ])(?:(?:\d{3}\1)*|(?:\d{2}\1)+)\d{3})$/
/** One mark before three digits is a thousands separator here and a decimal mark there. */
const EITHER_WAY = /^[1-9]\d*([.,])\d{3}$/
const DOLLAR_SIGN = /^(?:USD ?\$?|(?:US ?)?\$) ?| ?(?:USD|US ?\$|\$(?: ?US)?)$/gi

/** Nothing is dropped but marks that stand between thousands. */
export function readNumber(typed: string | number, notation: Notation): Reading {
  if (String(typed).length > MAX_LENGTH) return { problem: "unreadable" }
  const [, sign, text = ""] = /^([-+]?) ?(.*)$/.exec(plain(String(typed))) ?? []
  if (!/\d/.test(text)) return { problem: "unreadable" }

  const doubtful = typeof typed === "string" && EITHER_WAY.exec(text)?.[1]
  const role = doubtful ? roleOf(doubtful, notation) : undefined
  if (role === "unknown") return { problem: "ambiguous" }

  const [whole, fraction] = role === "thousands" ? [text, ""] : splitAtDecimalMark(text)
  if (!WHOLE.test(whole)) return { problem: "unreadable" }
  const decimals = fraction.replace(/0+$/, "")
  if (decimals.length > notation.decimals) return { problem: "too_precise" }
  const digits = whole.replace(/\D/g, "").replace(/^0+/, "") || "0"
  return { value: `${sign === "-" ? "-" : ""}${digits}${decimals && `.${decimals}`}` }
}

/** Dollars, zero or more, with or without their sign. The value has two decimals, as "1234.50". */
export function readDollars(typed: string | number, decimalMark?: DecimalMark): Reading {
  if (String(typed).length > MAX_LENGTH) return { problem: "unreadable" }
  // "12,-" is twelve and no cents.
  const bare =
    typeof typed === "string"
      ? plain(typed)
          .replace(DOLLAR_SIGN, "")
          .replace(/(?<=[.,])--?$/, "00")
      : typed
  const reading = readNumber(bare, { decimals: 2, decimalMark })
  if (reading.problem) return reading
  if (reading.value.startsWith("-")) return { problem: "unreadable" }
  const [dollars, cents = ""] = reading.value.split(".")
  return { value: `${dollars}.${cents.padEnd(2, "0")}` }
}

/** Not NFKC, which would also make 42 of "4²". */
function plain(text: string): string {
  return asciiDigits(text)
    .replace(/\p{Cf}/gu, "")
    .replace(/[．。]/g, ".")
    .replace(/[，،]/g, ",")
    .replace(/[‘’ʼ＇٬]/g, "'")
    .replace(/＄/g, "$")
    .replace(/[\p{Pd}−]/gu, "-")
    .replace(/٫/g, ".")
    .replace(/\s+/g, " ")
    .replace(/ ?([.,]) ?/g, "$1")
    .trim()
}

function roleOf(mark: string, notation: Notation): "decimal" | "thousands" | "unknown" {
  const { decimals, decimalMark = "." } = notation
  const hasRoomForThree = decimals >= 3
  if (mark === decimalMark) return hasRoomForThree ? "decimal" : "unknown"
  // A point is never taken for thousands: the panel itself shows amounts as 12.99.
  return mark === "," && !hasRoomForThree ? "thousands" : "unknown"
}

/** The decimal mark is the last one, and appears once. */
function splitAtDecimalMark(text: string): [whole: string, fraction: string] {
  const [, whole = "", mark, fraction = ""] = /^(.*)([.,])(\d*)$/.exec(text) ?? []
  return mark && !whole.includes(mark) ? [whole, fraction] : [text, ""]
}

import creditCardType from "credit-card-type"
import { asciiDigits } from "../places/digits"

export type Brand = ReturnType<typeof creditCardType>[number]

/** The brands that the merchant's settings name. All the rest are "other" there. */
const NAMED_BRANDS = ["visa", "mastercard", "american-express", "discover", "diners-club", "jcb"]
const LONGEST_NUMBER = 19
/** A card is good until its month has ended in the last time zone. */
const LAST_TIME_ZONE_MS = 12 * 60 * 60 * 1000

/** With the digits of any script as 0 to 9, and full-width letters as plain ones. */
export const plain = (text: string): string => asciiDigits(text.normalize("NFKC"))

export const digitsOf = (text: string): string => plain(text).replace(/\D/g, "")

/** The brand, once the digits so far leave only one. */
export function brandOf(digits: string): Brand | undefined {
  const brands = creditCardType(digits)
  return brands.length === 1 ? brands[0] : undefined
}

export function isAccepted(brand: Brand | undefined, accepted: string[]): boolean {
  return accepted.includes(NAMED_BRANDS.find((name) => name === brand?.type) ?? "other")
}

export function formatNumber(text: string): string {
  const digits = digitsOf(text).slice(0, LONGEST_NUMBER)
  const gaps = brandOf(digits)?.gaps ?? [4, 8, 12]
  return digits.replace(/\d/g, (digit, at: number) => (gaps.includes(at) ? ` ${digit}` : digit))
}

function passesLuhn(digits: string): boolean {
  let sum = 0
  for (const [place, digit] of [...digits].reverse().entries()) {
    sum += Number(place % 2 ? "0246813579"[Number(digit)] : digit)
  }
  return sum % 10 === 0
}

export function numberFault(digits: string): "missing" | "incomplete" | "invalid" | null {
  if (!digits) return "missing"
  const { type, lengths } = brandOf(digits) ?? {}
  // Visa's older cards have 13 digits, which `credit-card-type` no longer lists.
  if (type === "visa" && digits.length === 13 && passesLuhn(digits)) return null
  if (digits.length < (lengths?.[0] ?? 12)) return "incomplete"
  const hasLength = lengths?.includes(digits.length) ?? true
  return hasLength && !digits.startsWith("0") && passesLuhn(digits) ? null : "invalid"
}

/** Splits "3/31", "0331" and "03-2031" or any beginning of them, and "2031-03" and "203103". */
function splitExpiry(typed: string): [month: string, year: string] {
  const text = plain(typed).trim()
  const [, isoYear, isoMonth] = /^(20\d\d)\D*(\d\d?)(?:\D\d\d?)?$/.exec(text) ?? []
  if (isoYear && isoMonth) return [isoMonth.padStart(2, "0"), isoYear]
  const [, month, rest = ""] = /^\D*([2-9]|1(?=\D|[3-9])|\d\d)(.*)$/.exec(text) ?? []
  if (!month) return [digitsOf(text), ""]
  return [month.padStart(2, "0"), digitsOf(rest).slice(0, 4)]
}

export function formatExpiry(text: string): string {
  // A password manager may type "202903" key by key, so "2" is not yet February.
  if (/^2(0\d{0,2}|0\d\d\D?[01]?)?$/.test(plain(text))) return plain(text)
  const [month, year] = splitExpiry(text)
  return month.length < 2 ? month : `${month} / ${year.replace(/^20(?=\d\d)/, "")}`
}

export function parseExpiry(text: string): { exp_month: number; exp_year: number } | null {
  const [month, year] = splitExpiry(text)
  if (!/^(0[1-9]|1[0-2])$/.test(month) || !/^(20)?\d\d$/.test(year)) return null
  return { exp_month: Number(month), exp_year: 2000 + Number(year.slice(-2)) }
}

export function expiryFault(text: string, now = Date.now()): "invalid" | "past" | null {
  const expiry = parseExpiry(text)
  if (!expiry) return "invalid"
  return Date.UTC(expiry.exp_year, expiry.exp_month) <= now - LAST_TIME_ZONE_MS ? "past" : null
}

import type { ReplyTags } from "./reply"

export type Check = "match" | "mismatch" | "unchecked"

/** What the bank made of the address and the card code. A mismatch is still approved. */
export interface Checks {
  street: Check
  zip: Check
  cardCode: Check
}

const ADDRESS: Record<string, Check> = { Y: "match", N: "mismatch" }
const CARD_CODE: Record<string, Check> = { M: "match", N: "mismatch" }

/** Visa's letters for foreign cards, where the gateway writes N for "not verified" (manual 7.1.2). */
const NOT_VERIFIED = { street: ["C", "I", "P"], zip: ["B", "C", "I"] }

/** The four letters (street, ZIP code, the brand's own letter, card code), padded with spaces. */
export function checkLetters({ code, error, avs }: ReplyTags): string | null {
  const candidates = [
    /^[^:]*:([A-Z ]{1,4}):/.exec(code)?.[1],
    /\b[A-Z]:.{0,200}?([YNX ]{2}[A-Z ]{1,2}):\s*$/.exec(error)?.[1],
    // r_avs is trimmed. It counts only where the places of its letters are beyond doubt.
    /^(?:[A-Z ]{4}|[YNX]{2}[A-Z]?)$/.exec(avs)?.[0],
    avs === "M" ? "   M" : undefined,
  ]
  return candidates.find((letters) => letters?.trim())?.padEnd(4) ?? null
}

export function decodeChecks(letters: string | null): Checks {
  const [street = "", zip = "", brand = "", cardCode = ""] = letters ?? ""
  const address = (letter: string, unverified: string[]): Check =>
    unverified.includes(brand) ? "unchecked" : (ADDRESS[letter] ?? "unchecked")
  return {
    street: address(street, NOT_VERIFIED.street),
    zip: address(zip, NOT_VERIFIED.zip),
    cardCode: CARD_CODE[cardCode] ?? "unchecked",
  }
}

import { isDomestic } from "./addresses"
import { pacificDayOf } from "./pacific-time"
import { bankDecline, blocked, declined, type Refusal } from "./refusals"
import type { Fields, Request } from "./request"

/** `expiry` is YYYY-MM. */
export type Card = { number: string; expiry: string; brand: string }

export const BRANDS = [
  { brand: "visa", prefix: /^4/, lengths: [13, 16, 19] },
  { brand: "mastercard", prefix: /^(5[1-5]|2[2-7])/, lengths: [16] },
  { brand: "amex", prefix: /^3[47]/, lengths: [15] },
  { brand: "discover", prefix: /^(6011|62|64[4-9]|65)/, lengths: [16, 17, 18, 19] },
  { brand: "diners", prefix: /^3[0689]/, lengths: [14, 16, 19] },
  { brand: "jcb", prefix: /^35/, lengths: [16, 17, 18, 19] },
]

const REFUSED_CARDS: Partial<Record<string, (letters: string) => Refusal>> = {
  "4000000000000002": bankDecline,
  "4000000000000051": (letters) =>
    declined(`SGS-000002: R:Referral (call voice center):${letters}:`, "CALL VOICE CENTER"),
  "4000000000000069": () => blocked("The credit card you are using has been blocked."),
  "4000000000000077": () =>
    declined("SGS-002000: The server encountered an error.", "INVALID MERCHANT"),
  "4000000000000119": () =>
    declined("SGS-002100: The server encountered a network error.", "TRY AGAIN"),
}
export const ADDRESS_RESULTS: Fields = {
  "4000000000000028": "NY",
  "4000000000000036": "YN",
  "4000000000000010": "NN",
  "4000000000000044": "XX",
}
export const CARD_THAT_FAILS_LATER = "4000000000000341"
const WRONG_STREET_NUMBER = "99999"
const WRONG_ZIP = "99999"
export const WRONG_CODE = /^9999?$/

export function hasCard({ creditcard }: Request): boolean {
  return Boolean(creditcard?.cardnumber ?? creditcard?.track)
}

export function readCard({ creditcard = {} }: Request, now: number): Card {
  const { cardnumber, cardexpmonth, cardexpyear } = creditcard.cardnumber
    ? creditcard
    : readTrack(creditcard.track)
  if (!cardnumber) throw declined("SGS-002300: Credit card number must be filled in.")

  const number = cardnumber.replace(/[ -]/g, "")
  const notValid = "SGS-002303: This is not a valid credit card. Please try another card."
  if (/\D/.test(number)) throw declined(notValid)
  const { brand, lengths } = BRANDS.find(({ prefix }) => prefix.test(number)) ?? {}
  if (!brand || !lengths) throw declined("SGS-002300: Invalid credit card type.")
  if (!lengths.includes(number.length)) {
    const fault = number.length < 16 && number.length < Math.max(...lengths) ? "few" : "many"
    throw declined(`SGS-002303: Card number has too ${fault} digits.`)
  }
  if (!passesLuhn(number)) throw declined(notValid)

  if (!/^(0?[1-9]|1[0-2])$/.test(cardexpmonth ?? "")) {
    throw declined("SGS-002302: Credit card expiration month must be selected.")
  }
  if (!/^\d\d$/.test(cardexpyear ?? "")) {
    throw declined("SGS-002302: Credit card expiration year must be selected.")
  }
  const expiry = `20${cardexpyear}-${cardexpmonth?.padStart(2, "0")}`
  if (expiry < pacificDayOf(now).slice(0, 7)) {
    throw blocked("SGS-002304: This credit card appears to have expired.")
  }
  return { number, expiry, brand }
}

/** Track 1 is `%B<number>^<name>^YYMM...`, and track 2 is `;<number>=YYMM...`. */
function readTrack(track = ""): Fields {
  const [, cardnumber, cardexpyear, cardexpmonth] =
    /^[%;]?B?(\d+)(?:\^[^^]*\^|=)(\d\d)(\d\d)/i.exec(track) ?? []
  return { cardnumber, cardexpyear, cardexpmonth }
}

export function passesLuhn(number: string): boolean {
  const sum = [...number].reverse().reduce((total, digit, index) => {
    const value = Number(digit) * (index % 2 ? 2 : 1)
    return total + (value > 9 ? value - 9 : value)
  }, 0)
  return sum % 10 === 0
}

/** Gives the four check letters, or throws the bank's refusal. A mismatch is no refusal. */
export function askBank(card: Card, { billing = {}, creditcard = {} }: Request): string {
  const letters = addressLetters(card, billing) + codeLetter(creditcard)
  const refuse = REFUSED_CARDS[card.number]
  if (refuse) throw refuse(letters)
  return letters
}

function addressLetters(card: Card, { addrnum, zip, country }: Fields): string {
  const letter = (value: string | undefined, wrong: string): string =>
    value && !value.startsWith(wrong) ? "Y" : "N"
  const isForeign = !isDomestic({ country })
  const compared = letter(addrnum, WRONG_STREET_NUMBER) + letter(zip, WRONG_ZIP)
  const pair = ADDRESS_RESULTS[card.number] ?? (isForeign || !(addrnum || zip) ? "XX" : compared)

  // Discover swaps the third letters for a full match and a match of the street alone.
  const [both, street] = card.brand === "discover" ? "AY" : "YA"
  const unchecked = isForeign && card.brand === "visa" ? "G" : "U"
  const third: Fields = { YY: both, YN: street, NY: "Z", NN: "N", XX: unchecked }
  return pair + third[pair]
}

function codeLetter({ cvmvalue, cvmindicator }: Fields): string {
  if (!cvmvalue) return cvmindicator?.toLowerCase() === "not_present" ? "S" : " "
  return /^\d{3,4}$/.test(cvmvalue) && !WRONG_CODE.test(cvmvalue) ? "M" : "N"
}

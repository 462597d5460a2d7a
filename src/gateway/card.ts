import { inspect } from "node:util"
import creditCardType from "credit-card-type"
import { z } from "zod"
import { asciiDigits } from "../places"
import {
  field,
  GatewayInputError,
  matching,
  numeric,
  oneOf,
  optional,
  parseInput,
  wholeNumber,
} from "./input"
import { withoutSeparators } from "./text"
import type { XmlTender } from "./xml"

export type CardCodeIndicator =
  "provided" | "not_provided" | "illegible" | "not_present" | "no_imprint"

export interface KeyedCardInput {
  number: string
  expMonth: number | string
  /** 2031 or 31. */
  expYear: number | string
  code?: string | null
  /** Says why there is no code. It follows `code` when left out. */
  codeIndicator?: CardCodeIndicator | null
  /** The results of 3-D Secure. */
  cavv?: string | null
  eci?: string | null
  xid?: string | null
}

export interface SwipedCardInput {
  /** Track 1, track 2 or both, as the reader gives them. */
  track: string
  code?: string | null
}

export type CardInput = KeyedCardInput | SwipedCardInput

type CardType = ReturnType<typeof creditCardType>[number]

const TRACK_1 = /^%?B(\d{12,19})\^[^^]*\^(\d\d)(\d\d)/i
const TRACK_2 = /(?:^|;)(\d{12,19})=(\d\d)(\d\d)/
/** A card is good until its month has ended in the last time zone. */
const LAST_TIME_ZONE_MS = 12 * 60 * 60 * 1000
const CODE_OF_ZERO = "0".charCodeAt(0)

/** A plain loop, because `looksLikeCardNumber` runs it several times for each digit of a text. */
function passesLuhn(digits: string): boolean {
  let sum = 0
  for (let place = 0; place < digits.length; place++) {
    const digit = digits.charCodeAt(digits.length - 1 - place) - CODE_OF_ZERO
    const value = place % 2 === 0 ? digit : digit * 2
    sum += value > 9 ? value - 9 : value
  }
  return sum % 10 === 0
}

const typeOf = (number: string): CardType | undefined => creditCardType(number)[0]

/** Visa's older cards have 13 digits, which `credit-card-type` no longer lists. */
function fitsBrand(digits: string): boolean | undefined {
  const brand = typeOf(digits)
  return (brand?.type === "visa" && digits.length === 13) || brand?.lengths.includes(digits.length)
}

function isCardNumber(digits: string): boolean {
  if (!/^[1-9]\d{11,18}$/.test(digits) || !passesLuhn(digits)) return false
  return fitsBrand(digits) ?? true
}

/** A UUID, or one of Clover's tokens. Now and then, the digits in one make a card number by chance. */
const RANDOM_IDS = /\b([\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}|clv_[a-z\d]{24})\b/gi

/** Whether the text is a card number of a known brand, or has one among its words. */
export function looksLikeCardNumber(text: string): boolean {
  // Looking up a brand is slow, and a long run of digits can repeat one stretch many times.
  const ruledOut = new Set<string>()
  const isBrandedNumber = (digits: string): boolean => {
    if (digits.length < 13 || !passesLuhn(digits) || ruledOut.has(digits)) return false
    if (fitsBrand(digits)) return true
    ruledOut.add(digits)
    return false
  }

  const plain = asciiDigits(text.normalize("NFKC")).replace(RANDOM_IDS, "id")
  const runs = plain.match(/\d+(?:[\s\p{Pd}.]{1,3}\d+)*/gu) ?? []
  return runs.some((run) => {
    const groups = run.split(/\D+/)
    // An expiry or a code may stand next to the number, so try every stretch of whole groups.
    return groups.some((_, start) => {
      let digits = ""
      for (const group of groups.slice(start, start + 19)) {
        digits += group
        if (digits.length > 19) return false
        if (isBrandedNumber(digits)) return true
      }
      return false
    })
  })
}

const code = optional(
  field(
    "The security code must be 3 or 4 digits.",
    (text) => /^\d{3,4}$/.exec(withoutSeparators(text))?.[0],
  ),
)
const authenticationValue = optional(
  matching(/^[A-Za-z0-9+/=]{28}$/, "must be 28 base64 characters"),
)

const keyedCard = z.object({
  number: field("The card number is not valid.", (text) => {
    const digits = withoutSeparators(text)
    return isCardNumber(digits) ? digits : null
  }),
  expMonth: wholeNumber(1, 12, "The expiry month must be from 1 to 12."),
  expYear: numeric("The expiry year must be 2 or 4 digits, such as 31 or 2031.", (text) =>
    /^(20)?\d\d$/.test(text) ? 2000 + Number(text.slice(-2)) : null,
  ),
  code,
  codeIndicator: optional(
    oneOf(["provided", "not_provided", "illegible", "not_present", "no_imprint"]),
  ),
  cavv: authenticationValue,
  eci: optional(numeric("must be 2 digits", (text) => /^\d\d$/.exec(text)?.[0])),
  xid: authenticationValue,
})

const swipedCard = z
  .object({
    track: field("The card could not be read. Swipe it again.", (swipe) => {
      // Some readers end each track with a line break.
      const track = swipe.replace(/[\r\n]/g, "")
      const [, number = "", year, month] = TRACK_1.exec(track) ?? TRACK_2.exec(track) ?? []
      const expMonth = Number(month)
      const readable =
        /^[ -~]{1,256}$/.test(track) && isCardNumber(number) && expMonth >= 1 && expMonth <= 12
      return readable ? { track, number, expMonth, expYear: 2000 + Number(year) } : null
    }),
    code,
  })
  .transform(({ track, code }) => ({ ...track, code }))

type CardDetails = z.output<typeof keyedCard> & { track?: string }

/** A valid card. It prints as a mask, however it is printed. */
export class Card {
  /** As `credit-card-type` names it ("visa", "american-express"), or "unknown". */
  readonly brand: string
  readonly last4: string
  readonly expMonth: number
  /** Four digits. */
  readonly expYear: number
  readonly hasCode: boolean
  readonly #details: CardDetails

  constructor(details: CardDetails) {
    this.brand = typeOf(details.number)?.type ?? "unknown"
    this.last4 = details.number.slice(-4)
    this.expMonth = details.expMonth
    this.expYear = details.expYear
    this.hasCode = details.code !== undefined
    this.#details = details
    Object.freeze(this)
  }

  /** The only way to the secrets. The package exports this class as a type, so it stays inside. */
  static tender(card: Card): XmlTender {
    const { number, expMonth, expYear, track, code, codeIndicator, cavv, eci, xid } = card.#details
    const twoDigits = (value: number): string => String(value % 100).padStart(2, "0")
    const keyed = {
      cardnumber: number,
      cardexpmonth: twoDigits(expMonth),
      cardexpyear: twoDigits(expYear),
    }
    const creditcard = {
      ...(track ? { track } : keyed),
      cvmvalue: code,
      cvmindicator: codeIndicator ?? (code ? "provided" : "not_provided"),
      cavv,
      eci,
      xid,
    }
    return { entities: { creditcard }, secrets: [track, number, cavv, code] }
  }

  toString(): string {
    return `${this.brand} ****${this.last4}`
  }

  toJSON(): string {
    return this.toString()
  }

  [inspect.custom](): string {
    return `Card <${this.toString()}>`
  }
}

/** Validates a card as it was typed or swiped. Throws a `GatewayInputError` worded for shoppers. */
export function parseCard(input: CardInput | Card): Card {
  if (input instanceof Card) return input
  const swiped = Boolean((input as { track?: unknown } | null)?.track)
  const card = parseInput<CardDetails>(swiped ? swipedCard : keyedCard, input, "card")

  const now = new Date(Date.now() - LAST_TIME_ZONE_MS)
  if (Date.UTC(card.expYear, card.expMonth) <= now.getTime()) {
    const stale = card.expYear < now.getUTCFullYear() ? "expYear" : "expMonth"
    throw new GatewayInputError(`card.${swiped ? "track" : stale}`, "The card has expired.")
  }
  const size = typeOf(card.number)?.code.size
  if (card.code && size && card.code.length !== size) {
    throw new GatewayInputError("card.code", `The security code of this card has ${size} digits.`)
  }
  if (card.codeIndicator && (card.codeIndicator === "provided") !== Boolean(card.code)) {
    const rule = 'must be "provided" when there is a code, and only then'
    throw new GatewayInputError("card.codeIndicator", `card.codeIndicator ${rule}.`)
  }
  return new Card(card)
}

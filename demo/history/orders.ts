// The demo store's past, as seed data. The buyers are made up, and the cards are test numbers.

export interface Buyer {
  name: string
  street: string
  city: string
  state: string
  zip: string
}

export type Step =
  /** Packs the first of its items. */
  | "pack one"
  /** Packs and ships all of them. */
  | "ship"
  | "capture"
  /** The gateway books the capture, and its answer is lost. */
  | "capture unanswered"
  | { refund: number }

export interface PastOrder {
  daysAgo: number
  buyer: Buyer
  /** Quantities by product handle. */
  items: Record<string, number>
  /** How often the buyer's bank said no first. */
  declines?: number
  /** A card number, or CHECK. Without one, the cart was abandoned. */
  paidWith?: string
  /** What the merchant did on the following days, one step on each. */
  then?: Step[]
}

function buyer(line: string): Buyer {
  const [name, street, city, state, zip] = line.split(", ") as [string, ...string[]]
  return { name, street, city, state, zip } as Buyer
}

const ANA = buyer("Ana Example, 410 Oak St, Austin, TX, 78701")
const BEN = buyer("Ben Sample, 22 Bay Rd, Tampa, FL, 33602")
const CHO = buyer("Cho Specimen, 7 Hudson St, New York, NY, 10013")
const DEV = buyer("Dev Placeholder, 918 Pine Ave, Portland, OR, 97205")
const EVA = buyer("Eva Testcase, 56 Elm St, Mobile, AL, 36602")
const FAY = buyer("Fay Mockup, 301 Palm Dr, Honolulu, HI, 96813")

const VISA = "4111111111111111"
const MASTERCARD = "5555555555554444"
const AMEX = "378282246310005"
const WRONG_ADDRESS = "4000000000000010"
const DECLINED_LATER = "4000000000000341"
export const DECLINED = "4000000000000002"
export const CHECK = "check"

// Each order makes the first start longer, so each is here to show something of its own.
// prettier-ignore
export const PAST_ORDERS: PastOrder[] = [
  { daysAgo: 35, buyer: ANA, items: { "coffee-club": 1 }, paidWith: VISA, then: ["ship", "capture"] },
  { daysAgo: 33, buyer: EVA, items: { "coffee-club": 2 }, paidWith: DECLINED_LATER, then: ["ship", "capture"] },
  { daysAgo: 27, buyer: CHO, items: { "espresso-machine": 1 }, paidWith: AMEX },
  { daysAgo: 24, buyer: DEV, items: { kettle: 1, mug: 2 }, declines: 1, paidWith: VISA, then: ["ship", "capture", { refund: 12.99 }] },
  { daysAgo: 20, buyer: FAY, items: { grinder: 1, filters: 5 }, paidWith: MASTERCARD, then: ["ship"] },
  { daysAgo: 17, buyer: BEN, items: { grinder: 1, kettle: 1 }, paidWith: CHECK, then: ["ship"] },
  { daysAgo: 14, buyer: EVA, items: { grinder: 2 }, declines: 2 },
  { daysAgo: 11, buyer: DEV, items: { beans: 2, grinder: 1 }, paidWith: MASTERCARD, then: ["pack one"] },
  { daysAgo: 8, buyer: BEN, items: { kettle: 2 }, paidWith: VISA, then: ["ship"] },
  { daysAgo: 5, buyer: FAY, items: { grinder: 3 }, paidWith: WRONG_ADDRESS },
  { daysAgo: 3, buyer: ANA, items: { beans: 4 }, paidWith: VISA, then: ["ship", "capture unanswered"] },
  { daysAgo: 1, buyer: CHO, items: { guide: 2 }, paidWith: AMEX },
]

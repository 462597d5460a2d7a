import type { BankCheck, CheckInput } from "./bank-check"
import type { Card, CardInput } from "./card"

/** US dollars, as "12.99". A number will do when it is exact to the cent. */
export type Amount = string | number

type Text = string | null

interface PostalAddress {
  name?: Text
  address1?: Text
  address2?: Text
  city?: Text
  state?: Text
  zip?: Text
  country?: Text
  phone?: Text
  /** In a billing address, this makes the gateway mail its own receipt. */
  email?: Text
}

export interface BillingAddress extends PostalAddress {
  company?: Text
  fax?: Text
  /** The house number that the bank checks. Taken from `address1` when left out. */
  addressNumber?: Text
  userId?: Text
}

interface ParcelFields {
  /** In the unit of the store's shipping file. */
  weight?: number | string | null
  /** How many items. */
  items?: number | string | null
  /** A carrier number of the store's shipping file. */
  carrier?: number | string | null
  /** The order's total before shipping. */
  total?: Amount | null
}

export interface ShippingAddress extends PostalAddress, ParcelFields {}

export interface Item {
  id: string
  description?: Text
  /** Of one unit. */
  price: Amount
  quantity: number
  serial?: Text
  options?: readonly { name: string; value: string }[] | null
}

/** The parts must add up to the amount. `tax` may also stand alone, for purchasing cards. */
export interface Breakdown {
  subtotal?: Amount | null
  tax?: Amount | null
  vatTax?: Amount | null
  shipping?: Amount | null
}

export interface Schedule {
  /** Up to 99, or -1 for no end. */
  installments: number
  every: { count: number; unit: "day" | "month" | "year" }
  /** "YYYY-MM-DD" or "immediate". */
  startDate: string
  /** How often the gateway tries a failed payment again, from 1 to 5. */
  retries?: number | null
  comments?: Text
}

/** What any order may carry besides its amount and tender. */
export interface OrderDetails {
  breakdown?: Breakdown | null
  billing?: BillingAddress | null
  shipping?: ShippingAddress | null
  items?: readonly Item[] | null
  ip?: Text
  origin?: "eci" | "moto" | "telephone" | "retail" | null
  terminalType?: "standalone" | "pos" | "unattended" | "unspecified" | null
  poNumber?: Text
  invoiceNumber?: Text
  taxExempt?: boolean | null
  /** Marks one payment of a series that the merchant, not the gateway, schedules. */
  recurring?: boolean | null
  comments?: Text
  referred?: Text
}

export interface CardPayment extends OrderDetails {
  /** New for every attempt, as a decline uses it up. The gateway makes one when it is left out. */
  orderId?: Text
  amount: Amount
  card: CardInput | Card
}

export type CardValidation = Omit<CardPayment, "amount" | "breakdown" | "items">

export interface Postauth extends OrderDetails {
  orderId: string
  amount: Amount
}

export interface ForcedTicket extends CardPayment {
  /** As the voice center gave it. */
  referenceNumber: string
}

export interface Void {
  orderId: string
  /** From the result of the transaction to void, where the order has several. */
  tdate?: Text
  amount?: Amount | null
}

/** Against an order of the gateway's, or to a card for an order that it never saw. */
export type Credit = Postauth | CardPayment

export interface CheckPayment extends Omit<OrderDetails, "items"> {
  orderId?: Text
  amount: Amount
  check: CheckInput | BankCheck
  /** TeleCheck needs the name, street, city, state, ZIP code, phone and email. */
  billing: BillingAddress
}

export interface CheckVoid extends Void {
  amount: Amount
}

export interface PeriodicBill extends CardPayment {
  schedule: Schedule
}

export interface PeriodicChange extends Postauth {
  card?: CardInput | Card | null
  schedule: Schedule
}

export interface ShippingQuery extends ParcelFields {
  /** "US" when left out. */
  country?: Text
  state?: Text
  zip?: Text
}

export interface TaxQuery {
  subtotal: Amount
  state: string
  zip: string
}

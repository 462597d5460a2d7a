// What travels to and from the store keeps the names it has in the HTTP API.
import type { Messages } from "../messages"
import type { PaidOrder, Problem, Store } from "../types"

export type AddressField =
  | "first_name"
  | "last_name"
  | "company"
  | "address_1"
  | "address_2"
  | "city"
  | "province"
  | "postal_code"
  | "country_code"
  | "phone"

export type Address = Partial<Record<AddressField, string | null>>

export interface Interval {
  count: number
  unit: "day" | "month" | "year"
}

/** A customer's view of a schedule. Amounts are such as "12.99", and dates such as "2031-03-15". */
export interface Subscription {
  id: string
  title: string
  state: "active" | "past_due" | "unknown" | "finished" | "canceled"
  items: { title: string; variant_title: string | null; quantity: number }[]
  amount: string
  every: Interval
  next_date: string | null
  /** Null for a subscription with no end. */
  last_date: string | null
  card: { brand: string; last4: string; exp_month: number; exp_year: number }
  /** The card runs out within 30 days, or has, and a payment falls due after that. */
  card_expiring: boolean
  /** Null unless it is past due. */
  missed_payment: { due_date: string; amount: string } | null
  /** Null when nothing is shipped. */
  shipping_address: Address | null
  billing_address: Address | null
  /** The countries that the store delivers to. */
  countries: string[]
  /** Newest first. */
  orders: (PaidOrder & { date: string; amount: string })[]
  /** What has been asked for, and waits for the merchant. */
  request: { action: "modify" | "cancel"; amount: string | null; every: Interval | null } | null
}

export interface Listing {
  schedules: Subscription[]
  accepted_brands: string[]
  require_card_code: boolean
}

export interface SubscriptionChange {
  action: "card" | "address" | "cancel"
  schedule: Subscription
}

export type State = "loading" | "ready" | "signed-out" | "stopped"

/** The element's attributes and properties as they are now. */
export interface Settings {
  messages?: Messages
  locale: string
  orderUrl?: (order: PaidOrder) => string
}

export interface Host {
  store: Store
  settings(): Settings
  onState(state: State): void
  onChange(change: SubscriptionChange): void
  onProblem(problem: Problem): void
}

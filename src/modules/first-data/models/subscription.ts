import type { InferTypeOf } from "@medusajs/framework/types"
import { model } from "@medusajs/framework/utils"
import type { Day, Interval } from "../../../dates"
import type { PostalAddress } from "../../../framework"
import type { Cents } from "../../../money"

export const SUBSCRIPTION_STATES = [
  "not_started",
  "unknown",
  "active",
  "past_due",
  "finished",
  "canceled",
] as const

/** A periodic bill, less its amount and card. */
export interface Terms {
  every: Interval
  start_date: Day
  /** How many payments from the start date on. Null is no end. */
  payments: number | null
  /** The subscription has no end, though its periodic bill has. That is extended in time. */
  is_endless?: true
  retries: number
}

/** What only the Virtual Terminal can do for lack of a card, or what the gateway did not take. */
export interface SubscriptionRequest {
  id: string
  action: "modify" | "cancel"
  amount_cents?: Cents
  every?: Interval
  requested_by: string | null
  requested_at: string
}

/** A line or shipping method of the order that each payment makes, in Medusa's own fields. */
export interface RecurringLine extends Record<string, unknown> {
  tax_lines: { code: string; rate: number; provider_id?: string | null }[]
  is_tax_inclusive: boolean
}

export interface Contents {
  items: (RecurringLine & {
    variant_id: string
    title: string
    variant_title?: string | null
    thumbnail?: string | null
    quantity: number
    unit_price: string
  })[]
  shipping_methods: (RecurringLine & { name: string; amount: string })[]
}

/** An address that was given for a subscription, and holds while its order keeps the one it replaces. */
export interface OwnAddress {
  address: Record<string, string | null>
  replaces: string
}

/** What a subscription's contents were priced for. */
export interface Pricing {
  place: string
  /** The gateway's amount at that time. */
  amount_cents: Cents
  /** The contents as an edit of the order would have them, until the amount follows. */
  edited?: Contents
  /** Whether tax or shipping has changed for this very place, since the amount was set. */
  rates_changed?: boolean
  /** An amount that was asked for as their price, before the rates changed again. */
  outdated_cents?: Cents
  /** The products, variants and shipping options that the store has deleted. */
  deleted?: { id: string; name: string; type: "item" | "shipping" }[]
  /** Why the attempts to price them again have come to nothing, and since when. */
  failure?: { key: string; message: string; at: string }
}

/** What the order of a payment holds, and where it goes, if that payment is due after `since`. */
export interface Version extends Pick<Pricing, "place" | "amount_cents"> {
  since: Day
  contents: Contents
  addresses: Record<"shipping_address" | "billing_address", PostalAddress | null>
}

/** What the events so far have told of a subscription, and how many changes they have told of. */
export interface Announced {
  count: number
  facts: Partial<Record<"amount" | "interval" | "card" | "address" | "items", string>>
}

/**
 * One periodic bill. Its ledger rows say what the gateway has of it; `state` and `next_date`
 * repeat that, for lists and for the scheduled check.
 */
export const FirstDataSubscription = model.define("first_data_schedule", {
  id: model.id({ prefix: "fdsch" }).primaryKey(),
  cart_id: model.text(),
  order_id: model.text().nullable(),
  /** The ledger row of the first payment. */
  opening_id: model.text(),
  /** Tells the subscriptions of one cart apart. */
  plan_key: model.text(),
  title: model.text(),
  contents: model.json(),
  addresses: model.json(),
  /** Null until the first sync: the contents are then as its checkout priced them. */
  pricing: model.json().nullable(),
  /** When its tax and shipping are next worked out. Null unless it goes on. */
  reprice_at: model.dateTime().nullable(),
  /** Oldest first, from the first sync on. */
  versions: model.json(),
  /** Null until its start has been announced. */
  announced: model.json().nullable(),
  /** What the shopper agreed to, when the row was made. */
  agreement_text: model.text(),
  agreement_ip: model.text().nullable(),
  request: model.json().nullable(),
  state: model.enum([...SUBSCRIPTION_STATES]),
  next_date: model.text().nullable(),
})

interface JsonColumns {
  contents: Contents
  addresses: Partial<Record<"shipping_address" | "billing_address", OwnAddress>>
  pricing: Pricing | null
  versions: Version[]
  announced: Announced | null
  request: SubscriptionRequest | null
}

export type Subscription = Omit<InferTypeOf<typeof FirstDataSubscription>, keyof JsonColumns> &
  JsonColumns

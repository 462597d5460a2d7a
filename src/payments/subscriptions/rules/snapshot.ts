import type { Card } from "../../../backends"
import { addDays, dayInWords, type Day, type Interval } from "../../../dates"
import { errors } from "../../../errors"
import type { PostalAddress } from "../../../framework"
import type { AttentionEntry } from "../../../modules/first-data/models/attention"
import type { Installment } from "../../../modules/first-data/models/installment"
import type { Plan } from "../../../modules/first-data/models/plan"
import type {
  Contents,
  Subscription,
  Version,
} from "../../../modules/first-data/models/subscription"
import type { Transaction } from "../../../modules/first-data/models/transaction"
import { dollars } from "../../../money"
import type { OrderSnapshot } from "../../rules"
import { ships } from "./contents"
import { inForce, isRunning, subscriptionStateOf, termsAfter } from "./history"
import type { SubscriptionHistory } from "./history"
import { lastDate } from "./terms"

export const CARD_WARNING_DAYS = 30

export type AddressField = "shipping_address" | "billing_address"
export type SubscriptionAddresses = Version["addresses"]

/** Who a subscription's orders are for: the buyer of its first order, or of its cart if that is gone. */
export interface Buyer extends SubscriptionAddresses {
  customer_id: string | null
  /** Missing for a guest without a record, and once the customer has been deleted. */
  customer: { first_name: string | null; last_name: string | null } | undefined
  email: string | null
  locale: string | null
  region_id: string | null
  sales_channel_id: string | null
  currency_code: string
  display_id?: number
}

/** One subscription beside its ledger rows and its buyer. */
export interface SubscriptionSnapshot {
  subscription: Subscription
  history: SubscriptionHistory
  buyer: Buyer | undefined
  /** Its cart's, which it was priced for. Read only until `subscription.pricing` says so. */
  checkoutAddresses: SubscriptionAddresses | undefined
  installments: Installment[]
  /** The keys of the events that have been emitted. */
  emitted: string[]
  dismissed: Pick<AttentionEntry, "kind" | "about_id">[]
  reminderDays: number
  today: Day
}

interface MissedPayment {
  due_date: Day
  amount: string
}

type Expiry = Pick<Transaction, "exp_month" | "exp_year">

/** Two spellings of one address give the same key. */
export function keyOf(address: PostalAddress | null, fields: (keyof PostalAddress)[]): string {
  return fields.map((field) => (address?.[field] ?? "").replace(/\s/g, "").toLowerCase()).join("|")
}

/** Where a parcel would arrive. A new name or phone does not move it. */
export function doorOf(address: PostalAddress | null): string {
  return keyOf(address, ["country_code", "postal_code", "city", "address_1", "address_2"])
}

/** The addresses given for the subscription itself, less those whose order has been readdressed since. */
export function ownAddresses({
  subscription,
  buyer,
}: SubscriptionSnapshot): Subscription["addresses"] {
  const current = Object.entries(subscription.addresses).filter(
    ([role, { replaces }]) => !buyer || replaces === doorOf(buyer[role as AddressField]),
  )
  return Object.fromEntries(current)
}

export function presentAddresses(snapshot: SubscriptionSnapshot): SubscriptionAddresses {
  const given = ownAddresses(snapshot)
  const of = (role: AddressField): PostalAddress | null =>
    given[role]?.address ?? snapshot.buyer?.[role] ?? null
  return { shipping_address: of("shipping_address"), billing_address: of("billing_address") }
}

/** The subscription's own addresses, with one more. */
export function withAddress(
  snapshot: SubscriptionSnapshot,
  role: AddressField,
  address: PostalAddress,
): Subscription["addresses"] {
  return {
    ...ownAddresses(snapshot),
    [role]: { address, replaces: doorOf(snapshot.buyer?.[role] ?? null) },
  }
}

export function nextDateOf(history: SubscriptionHistory, today: Day): Day | null {
  return (
    (isRunning(history, today) && termsAfter(inForce(history).terms, today)?.start_date) || null
  )
}

/** The payment that a past-due subscription has missed. */
export function missedPaymentOf({
  history,
  today,
}: SubscriptionSnapshot): MissedPayment | undefined {
  const { missed } = history
  if (!missed || subscriptionStateOf(history, today) !== "past_due") return undefined
  return { due_date: missed.due_date, amount: dollars(missed.amount_cents) }
}

/** A card is good through the last day of its month. */
export function lastDayOf({ exp_month, exp_year }: Expiry): Day {
  return new Date(Date.UTC(exp_year ?? 9999, exp_month ?? 12, 0)).toISOString().slice(0, 10)
}

/** Throws for a card that would be accepted now, and then declined. */
export function requireLasting(card: Card, paymentDate: Day): void {
  if (lastDayOf({ exp_month: card.expMonth, exp_year: card.expYear }) >= paymentDate) return
  throw errors.cardExpiresTooSoon(dayInWords(paymentDate))
}

/** The first payment that the card will not last for, once its end is near. */
export function paymentAfterExpiry(history: SubscriptionHistory, today: Day): Day | undefined {
  const card = inForce(history)
  const lastDay = lastDayOf(card)
  if (!isRunning(history, today) || addDays(today, CARD_WARNING_DAYS) < lastDay) return undefined
  return termsAfter(card.terms, lastDay > today ? lastDay : today)?.start_date
}

/** What a subscription's own customer may see, and what its events carry. */
export interface SubscriptionSummary
  extends
    Pick<Subscription, "id" | "order_id" | "title" | "state" | "created_at">,
    SubscriptionAddresses {
  items: (Pick<Contents["items"][number], "variant_id" | "title" | "quantity"> &
    Record<"variant_title" | "thumbnail", string | null>)[]
  amount: string
  every: Interval
  next_date: Day | null
  last_date: Day | null
  /** Null is no end. */
  payments_left: number | null
  card: Pick<Transaction, "brand" | "last4" | "exp_month" | "exp_year">
  card_expiring: boolean
  /** Null unless it is past due. */
  missed_payment: MissedPayment | null
  agreement_text: string
  /** Asked for and not done yet. */
  request: {
    action: "modify" | "cancel"
    amount: string | null
    every: Interval | null
    requested_at: string
  } | null
}

export function summaryOf(snapshot: SubscriptionSnapshot): SubscriptionSummary {
  const { subscription, history, today } = snapshot
  const { id, order_id, title, contents, created_at, agreement_text, request } = subscription
  const { amount_cents, terms, brand, last4, exp_month, exp_year } = inForce(history)
  const left = isRunning(history, today) ? termsAfter(terms, today) : undefined
  const { shipping_address, billing_address } = presentAddresses(snapshot)
  return {
    id,
    order_id,
    title,
    created_at,
    agreement_text,
    billing_address,
    state: subscriptionStateOf(history, today),
    items: contents.items.map(({ variant_id, title, variant_title, thumbnail, quantity }) => ({
      variant_id,
      title,
      quantity,
      variant_title: variant_title ?? null,
      thumbnail: thumbnail ?? null,
    })),
    amount: dollars(amount_cents),
    every: terms.every,
    next_date: left?.start_date ?? null,
    last_date: left && !left.is_endless ? lastDate(terms) : null,
    payments_left: left ? (left.is_endless ? null : left.payments) : 0,
    card: { brand, last4, exp_month, exp_year },
    card_expiring: request?.action !== "cancel" && paymentAfterExpiry(history, today) !== undefined,
    missed_payment: missedPaymentOf(snapshot) ?? null,
    shipping_address: ships(contents) ? shipping_address : null,
    request: request && {
      action: request.action,
      amount: request.amount_cents ? dollars(request.amount_cents) : null,
      every: request.every ?? null,
      requested_at: request.requested_at,
    },
  }
}

export interface OrderWithPlans extends OrderSnapshot {
  subscriptions: SubscriptionSnapshot[]
  /** Those of the order's items. */
  plans: Plan[]
  /** Its cart had a plan, and became an order by some way that starts no subscription. */
  lacksSubscriptions: boolean
}

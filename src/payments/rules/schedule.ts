import { invalid } from "../../framework"
import { dollars, type Card } from "../../gateway"
import type { AttentionEntry } from "../../modules/first-data/models/attention"
import type { Installment } from "../../modules/first-data/models/installment"
import type { Contents, Day, Interval, Schedule } from "../../modules/first-data/models/schedule"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { lastDate } from "./agreement"
import { inForce, isRunning, stateOf, termsAfter, type Bill } from "./bill"
import { ships } from "./contents"
import { addDays, dayInWords } from "./dates"
import type { Address } from "./purchase"

export const CARD_WARNING_DAYS = 30

export type AddressRole = "shipping_address" | "billing_address"
export type ScheduleAddresses = Record<AddressRole, Address | null>

/** Who a schedule's orders are for: the buyer of its first order, or of its cart if that is gone. */
export interface Buyer extends ScheduleAddresses {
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

/** One schedule beside its bill and its buyer. */
export interface ScheduleBooks {
  schedule: Schedule
  bill: Bill
  buyer: Buyer | undefined
  /** Its cart's, which it was priced for. Read only until `schedule.pricing` says so. */
  checkoutAddresses: ScheduleAddresses | undefined
  installments: Installment[]
  /** The keys of the events that have been emitted. */
  emitted: string[]
  dismissed: Pick<AttentionEntry, "kind" | "about_id">[]
  reminderDays: number
  today: Day
}

type Expiry = Pick<Transaction, "exp_month" | "exp_year">

/** Two spellings of one address give the same key. */
export function keyOf(address: Address | null, fields: (keyof Address)[]): string {
  return fields.map((field) => (address?.[field] ?? "").replace(/\s/g, "").toLowerCase()).join("|")
}

/** Where a parcel would arrive. A new name or phone does not move it. */
export function doorOf(address: Address | null): string {
  return keyOf(address, ["country_code", "postal_code", "city", "address_1", "address_2"])
}

/** The addresses given for the schedule itself, less those whose order has been readdressed since. */
export function ownAddresses({ schedule, buyer }: ScheduleBooks): Schedule["addresses"] {
  const standing = Object.entries(schedule.addresses).filter(
    ([role, { replaces }]) => !buyer || replaces === doorOf(buyer[role as AddressRole]),
  )
  return Object.fromEntries(standing)
}

export function presentAddresses(own: ScheduleBooks): ScheduleAddresses {
  const given = ownAddresses(own)
  const of = (role: AddressRole): Address | null =>
    given[role]?.address ?? own.buyer?.[role] ?? null
  return { shipping_address: of("shipping_address"), billing_address: of("billing_address") }
}

/** The schedule's own addresses, with one more. */
export function withAddress(
  own: ScheduleBooks,
  role: AddressRole,
  address: Address,
): Schedule["addresses"] {
  return { ...ownAddresses(own), [role]: { address, replaces: doorOf(own.buyer?.[role] ?? null) } }
}

export function nextDateOf(bill: Bill, today: Day): Day | null {
  return (isRunning(bill, today) && termsAfter(inForce(bill).terms, today)?.start_date) || null
}

/** A card is good through the last day of its month. */
export function lastDayOf({ exp_month, exp_year }: Expiry): Day {
  return new Date(Date.UTC(exp_year ?? 9999, exp_month ?? 12, 0)).toISOString().slice(0, 10)
}

/** Throws for a card that would be accepted now, and then declined. */
export function requireLasting(card: Card, paymentDate: Day): void {
  if (lastDayOf({ exp_month: card.expMonth, exp_year: card.expYear }) >= paymentDate) return
  throw invalid(
    `This card expires before the next payment, on ${dayInWords(paymentDate)}. Use another card. Nothing has been charged.`,
    "card_expires_too_soon",
  )
}

/** The first payment that the card will not last for, once its end is near. */
export function paymentAfterExpiry(bill: Bill, today: Day): Day | undefined {
  const card = inForce(bill)
  const lastDay = lastDayOf(card)
  if (!isRunning(bill, today) || addDays(today, CARD_WARNING_DAYS) < lastDay) return undefined
  return termsAfter(card.terms, lastDay > today ? lastDay : today)?.start_date
}

/** What a schedule's own customer may see, and what its events carry. */
export interface ScheduleSummary
  extends Pick<Schedule, "id" | "order_id" | "title" | "state" | "created_at">, ScheduleAddresses {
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
  agreement_text: string
  /** Asked for and not done yet. */
  request: {
    action: "modify" | "cancel"
    amount: string | null
    every: Interval | null
    requested_at: string
  } | null
}

export function summaryOf(own: ScheduleBooks): ScheduleSummary {
  const { schedule, bill, today } = own
  const { id, order_id, title, contents, created_at, agreement_text, request } = schedule
  const { amount_cents, terms, brand, last4, exp_month, exp_year } = inForce(bill)
  const left = isRunning(bill, today) ? termsAfter(terms, today) : undefined
  const { shipping_address, billing_address } = presentAddresses(own)
  return {
    ...{ id, order_id, title, created_at, agreement_text, billing_address },
    state: stateOf(bill, today),
    items: contents.items.map(({ variant_id, title, variant_title, thumbnail, quantity }) => ({
      ...{ variant_id, title, quantity },
      variant_title: variant_title ?? null,
      thumbnail: thumbnail ?? null,
    })),
    amount: dollars(amount_cents),
    every: terms.every,
    next_date: left?.start_date ?? null,
    last_date: left ? lastDate(terms) : null,
    payments_left: left ? left.payments : 0,
    card: { brand, last4, exp_month, exp_year },
    card_expiring: request?.action !== "cancel" && paymentAfterExpiry(bill, today) !== undefined,
    shipping_address: ships(contents) ? shipping_address : null,
    request: request && {
      action: request.action,
      amount: request.amount_cents ? dollars(request.amount_cents) : null,
      every: request.every ?? null,
      requested_at: request.requested_at,
    },
  }
}

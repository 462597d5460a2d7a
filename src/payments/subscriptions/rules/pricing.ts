import { addDays, DAY_MS, dayOf, HOUR_MS } from "../../../dates"
import type {
  Contents,
  Pricing,
  Subscription,
} from "../../../modules/first-data/models/subscription"
import { GRACE_MS, keptOf, orderedOf, type Order } from "../../rules"
import { pricedAt, priceOf, ships, titleOf } from "./contents"
import { inForce } from "./history"
import { keyOf, nextDateOf, presentAddresses } from "./snapshot"
import type { SubscriptionAddresses, SubscriptionSnapshot } from "./snapshot"

/** A subscription's contents, and what they were priced for. */
export type Priced = Pick<Subscription, "contents" | "title"> & { pricing: Pricing }

/** All of the addresses that tax and shipping can depend on. */
export function placeOf(contents: Contents, addresses: SubscriptionAddresses): string {
  const { shipping_address, billing_address } = addresses
  const taxed = ships(contents) ? [shipping_address] : [billing_address, shipping_address]
  return taxed
    .map((each) => keyOf(each, ["country_code", "province", "postal_code", "city"]))
    .join()
}

export function linesOf({ items }: Contents): string {
  return items.map(({ variant_id, quantity }) => `${quantity} ${variant_id}`).join()
}

/** What the stored contents were priced for. */
export function storedPricing(snapshot: SubscriptionSnapshot): Pricing {
  const { subscription, history, checkoutAddresses = presentAddresses(snapshot) } = snapshot
  return (
    subscription.pricing ?? {
      place: placeOf(subscription.contents, checkoutAddresses),
      amount_cents: history.submit.amount_cents,
    }
  )
}

/**
 * The contents at the amount in force. An amount that was listed for an edit brings the edit's
 * items. Any other is the merchant's own price, and a later address is priced from it.
 */
export function pricingOf(snapshot: SubscriptionSnapshot): Priced {
  const { title, contents } = snapshot.subscription
  const { amount_cents } = inForce(snapshot.history)
  const stored = storedPricing(snapshot)
  const { place, edited, deleted } = stored
  const pricing = { place, amount_cents, deleted }
  if (edited && priceOf(edited) === amount_cents) {
    return { title: titleOf(edited), contents: edited, pricing }
  }
  if ([stored.amount_cents, stored.outdated_cents].includes(amount_cents)) {
    return { title, contents, pricing: { ...stored, amount_cents } }
  }
  return { title, contents: pricedAt(contents, amount_cents), pricing }
}

/** The contents in the quantities that edits have left on the first order. Returns change nothing. */
export function asEdited(contents: Contents, order: Order): Contents {
  const items = contents.items.flatMap((item) => {
    const lines = contents.items.filter(({ variant_id }) => variant_id === item.variant_id)
    const billed = lines.reduce((sum, { quantity }) => sum + quantity, 0)
    const onOrder = order.items.filter(({ variant_id }) => variant_id === item.variant_id)
    const quantity = Math.min(orderedOf(onOrder), Math.max(billed, keptOf(onOrder)))
    if (quantity === billed) return [item]
    return quantity > 0 && item === lines[0] ? [{ ...item, quantity }] : []
  })
  return { ...contents, items }
}

/** What is to be priced again, for the present addresses and the order's present items. */
export interface Repricing extends Priced {
  addresses: SubscriptionAddresses
  place: string
  /** Missing while the order has the subscription's own items. */
  edited: Contents | undefined
  /** Tells one repricing from another. */
  key: string
  /** Whether the addresses or the items are other than those that were last priced. */
  hasOrderChanged: boolean
}

export function repricingOf(snapshot: SubscriptionSnapshot, order: Order | undefined): Repricing {
  const priced = pricingOf(snapshot)
  const { contents, pricing } = priced
  const addresses = presentAddresses(snapshot)
  const place = placeOf(contents, addresses)
  const onOrder = order && asEdited(contents, order)
  // With none of its items left, a subscription goes on only if the merchant keeps it as it is.
  const wanted = onOrder?.items.length ? onOrder : contents
  const lines = linesOf(wanted)
  const hasOrderChanged = place !== pricing.place || lines !== linesOf(pricing.edited ?? contents)
  const edited = lines === linesOf(contents) ? undefined : wanted
  return { ...priced, addresses, place, edited, hasOrderChanged, key: `${place} ${lines}` }
}

/**
 * Nobody tells us when the gateway's rates change, so a subscription is priced daily, and hourly on
 * the eve of a payment. One that cannot be priced is tried sooner, and ever less often.
 */
export function nextRepricing(
  { history }: SubscriptionSnapshot,
  now: Date,
  failure?: Pricing["failure"],
): Date {
  const today = dayOf(now)
  const isEve = nextDateOf(history, today) === addDays(today, 1)
  const routineMs = isEve ? HOUR_MS : DAY_MS - HOUR_MS
  const retryMs = failure ? Math.max(GRACE_MS, now.getTime() - Date.parse(failure.at)) : Infinity
  return new Date(now.getTime() + Math.min(routineMs, retryMs))
}

import type {
  Contents,
  Pricing,
  Subscription,
} from "../../../modules/first-data/models/subscription"
import { keptOf, orderedOf, type Order } from "../../rules"
import { pricedAt, priceOf, ships, titleOf } from "./contents"
import { inForce } from "./history"
import { keyOf, presentAddresses } from "./snapshot"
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

/**
 * The contents at the amount in force. An amount that was listed for an edit brings the edit's
 * items. Any other is the merchant's own price, and a later address is priced from it.
 */
export function pricingOf(snapshot: SubscriptionSnapshot): Priced {
  const { subscription, history, checkoutAddresses = presentAddresses(snapshot) } = snapshot
  const { title, contents } = subscription
  const { amount_cents } = inForce(history)
  const pricing = subscription.pricing ?? {
    place: placeOf(contents, checkoutAddresses),
    amount_cents: history.submit.amount_cents,
  }
  const { place, edited } = pricing
  if (edited && priceOf(edited) === amount_cents) {
    return { title: titleOf(edited), contents: edited, pricing: { place, amount_cents } }
  }
  if (pricing.amount_cents === amount_cents) return { title, contents, pricing }
  return { title, contents: pricedAt(contents, amount_cents), pricing: { place, amount_cents } }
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
}

export function repricingOf(
  snapshot: SubscriptionSnapshot,
  order: Order | undefined,
): Repricing | undefined {
  const priced = pricingOf(snapshot)
  const { contents, pricing } = priced
  const addresses = presentAddresses(snapshot)
  const place = placeOf(contents, addresses)
  const onOrder = order && asEdited(contents, order)
  // With none of its items left, a subscription goes on only if the merchant keeps it as it is.
  const wanted = onOrder?.items.length ? onOrder : contents
  const lines = linesOf(wanted)
  if (place === pricing.place && lines === linesOf(pricing.edited ?? contents)) return undefined
  const edited = lines === linesOf(contents) ? undefined : wanted
  return { ...priced, addresses, place, edited, key: `${place} ${lines}` }
}

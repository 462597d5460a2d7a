import type { MedusaContainer } from "@medusajs/framework/types"
import { messageOf } from "../../errors"
import type { Contents } from "../../modules/first-data/models/subscription"
import type { Cents } from "../../money"
import { servicesOf } from "../medusa"
import { priceContents, taxContents } from "./plan-contents"
import { pricedAt } from "./rules/contents"
import { placeOf, pricingOf, type Repricing } from "./rules/pricing"
import { presentAddresses } from "./rules/snapshot"
import type { Buyer, SubscriptionAddresses, SubscriptionSnapshot } from "./rules/snapshot"

function recipientOf(
  { subscription, buyer }: SubscriptionSnapshot,
  addresses: SubscriptionAddresses,
): Buyer & { id: string } {
  if (!buyer) throw new Error("Its first order and its cart are both gone.")
  return { ...buyer, ...addresses, id: subscription.cart_id }
}

/** Contents with the tax and shipping of these addresses. The place they are priced for keeps its rates. */
export async function contentsAt(
  container: MedusaContainer,
  snapshot: SubscriptionSnapshot,
  addresses: SubscriptionAddresses,
  contents = pricingOf(snapshot).contents,
): Promise<Contents> {
  const isSamePlace = placeOf(contents, addresses) === pricingOf(snapshot).pricing.place
  return isSamePlace
    ? contents
    : priceContents(container, recipientOf(snapshot, addresses), contents)
}

/**
 * Who the order of a payment is for, and what it holds. The amount has been charged, so the items'
 * prices make room for the tax and shipping that are due at the present address.
 */
export async function orderFor(
  container: MedusaContainer,
  snapshot: SubscriptionSnapshot,
  amount: Cents,
): Promise<{ buyer: Buyer; contents: Contents }> {
  const buyer = recipientOf(snapshot, presentAddresses(snapshot))
  const contents = await contentsAt(container, snapshot, buyer).catch(
    (error: { code?: string }) => {
      if (error.code !== "no_shipping_rate") throw error
      return taxContents(container, buyer, pricingOf(snapshot).contents)
    },
  )
  return { buyer, contents: pricedAt(contents, amount) }
}

/** Stores the new prices, or why there are none. The gateway's amount stays as it is. */
export async function reprice(
  container: MedusaContainer,
  snapshot: SubscriptionSnapshot,
  { title, contents, pricing, addresses, place, edited, key }: Repricing,
): Promise<void> {
  const priced = { title, contents, pricing }
  try {
    priced.contents = await contentsAt(container, snapshot, addresses)
    priced.pricing = { place, amount_cents: pricing.amount_cents }
    if (edited)
      priced.pricing.edited = await priceContents(
        container,
        recipientOf(snapshot, addresses),
        edited,
      )
  } catch (error) {
    const failure = { key, message: messageOf(error), at: new Date().toISOString() }
    priced.pricing = { ...priced.pricing, failure }
  }
  await servicesOf(container).first_data.subscriptions.update(snapshot.subscription.id, priced)
}

import type { MedusaContainer } from "@medusajs/framework/types"
import { messageOf } from "../../errors"
import type { Contents, Pricing } from "../../modules/first-data/models/subscription"
import { servicesOf } from "../medusa"
import { recipientOf } from "./buyer"
import { readDeleted } from "./deleted"
import { priceContents, taxContents } from "./plan-contents"
import { priceOf } from "./rules/contents"
import { nextRepricing, type Repricing } from "./rules/pricing"
import type { SubscriptionSnapshot } from "./rules/snapshot"

/** Stores today's prices, or why there are none. The gateway's amount stays as it is. */
export async function reprice(
  container: MedusaContainer,
  snapshot: SubscriptionSnapshot,
  repricing: Repricing,
): Promise<void> {
  const services = servicesOf(container)
  const { subscriptions } = services.first_data
  const { id } = snapshot.subscription
  const { title, contents: before, pricing: known, addresses, place, key } = repricing
  const now = new Date()
  // Set first, so that a change of rates in the meantime makes it due again.
  await subscriptions.update(id, { reprice_at: nextRepricing(snapshot, now) })

  const isSamePlace = place === known.place
  const pricing: Pricing = { ...known, deleted: await readDeleted(services, before) }
  let contents = before
  try {
    const buyer = recipientOf(snapshot, addresses)
    // Shipping that has lost its price must not keep the tax from following.
    if (isSamePlace) contents = await taxContents(container, buyer, before)
    contents = await priceContents(container, buyer, before)
    Object.assign(pricing, { place, edited: undefined, failure: undefined })
    pricing.edited = await priceEdit(container, snapshot, repricing)
  } catch (error) {
    const at = known.failure?.key === key ? known.failure.at : now.toISOString()
    pricing.failure = { key, message: messageOf(error), at }
    await subscriptions.update(id, { reprice_at: nextRepricing(snapshot, now, pricing.failure) })
  }
  const asked = snapshot.subscription.request?.amount_cents
  if (asked === priceOf(before)) pricing.outdated_cents = asked
  pricing.rates_changed =
    isSamePlace && (known.rates_changed || priceOf(contents) !== priceOf(before))
  await subscriptions.update(id, { title, contents, pricing })
}

/** An edit whose amount waits for the Virtual Terminal keeps it: that is how the two are matched. */
async function priceEdit(
  container: MedusaContainer,
  snapshot: SubscriptionSnapshot,
  { edited, pricing, addresses, hasOrderChanged }: Repricing,
): Promise<Contents | undefined> {
  const asked = snapshot.subscription.request?.amount_cents
  if (!hasOrderChanged && pricing.edited && priceOf(pricing.edited) === asked) return pricing.edited
  return edited && priceContents(container, recipientOf(snapshot, addresses), edited)
}

import type { MedusaContainer } from "@medusajs/framework/types"
import { errors, FieldError } from "../../errors"
import type { PostalAddress } from "../../framework"
import type { Subscription } from "../../modules/first-data/models/subscription"
import type { Cents } from "../../money"
import { servicesOf } from "../medusa"
import { readCountries, recipientOf } from "./buyer"
import { changeSubscription, requireChangeable, type SubscriptionChange } from "./modify-or-cancel"
import { priceContents } from "./plan-contents"
import { readSubscriptionSnapshot } from "./read-snapshot"
import { pricedAt, priceOf, ships } from "./rules/contents"
import { placeOf, pricingOf } from "./rules/pricing"
import { presentAddresses, withAddress, type SubscriptionSnapshot } from "./rules/snapshot"
import { versionsOf } from "./rules/versions"

// A customer's new delivery address. The first order keeps its own: it may have shipped already.

export interface AddressChange extends Pick<SubscriptionChange, "card" | "withoutCard" | "payer"> {
  address: PostalAddress
  /** The amount that the customer has agreed to. */
  expected?: Cents
  /** The address holds only if the gateway takes a card with it, which pays from then on. */
  needsCard?: boolean
}

interface Quote {
  /** Missing where tax and shipping stay as they are. */
  amount?: Cents
  values: Partial<Subscription>
}

async function quote(
  container: MedusaContainer,
  snapshot: SubscriptionSnapshot,
  address: PostalAddress,
): Promise<Quote> {
  const { title, contents: present, pricing } = pricingOf(snapshot)
  requireChangeable(snapshot)
  if (!ships(present)) throw errors.nothingShipped()
  const countries = await readCountries(servicesOf(container), snapshot.buyer?.region_id ?? null)
  if (!countries.includes(address.country_code ?? "")) {
    throw new FieldError("shipping_address.country_code", "The store does not deliver there.")
  }

  const addresses = withAddress(snapshot, "shipping_address", address)
  const versions = versionsOf(snapshot)
  const moved = { ...presentAddresses(snapshot), shipping_address: address }
  const place = placeOf(present, moved)
  if (place === pricing.place) return { values: { addresses, versions } }

  // A price that the merchant has yet to enter must not get lost in this one.
  const { amount_cents: waiting } = snapshot.subscription.request ?? {}
  const waitingEdit = pricing.edited && priceOf(pricing.edited) === waiting && pricing.edited
  const base = waiting && !waitingEdit ? pricedAt(present, waiting) : present
  const buyer = recipientOf(snapshot, moved)
  const contents = await priceContents(container, buyer, base)
  const edited = waitingEdit ? await priceContents(container, buyer, waitingEdit) : undefined
  const { amount_cents, deleted } = pricing
  const repriced = { place, amount_cents, edited, deleted }
  const values = { addresses, versions, contents, title, pricing: repriced }
  return { amount: priceOf(edited ?? contents), values }
}

/** What each payment would be with another delivery address. */
export async function quoteMove(
  container: MedusaContainer,
  id: string,
  address: PostalAddress,
): Promise<Cents> {
  const snapshot = await readSubscriptionSnapshot(servicesOf(container), id)
  return (
    (await quote(container, snapshot, address)).amount ?? pricingOf(snapshot).pricing.amount_cents
  )
}

/** The address holds at once, even where the amount has to wait for the merchant. */
export async function moveSubscription(
  container: MedusaContainer,
  id: string,
  { address, expected, needsCard, ...change }: AddressChange,
): Promise<void> {
  const services = servicesOf(container)
  const { subscriptions } = services.first_data
  const snapshot = await readSubscriptionSnapshot(services, id)
  const { amount, values } = await quote(container, snapshot, address)
  const present = pricingOf(snapshot).pricing.amount_cents
  if ((amount ?? present) !== (expected ?? present)) {
    throw errors.newAmountNotAgreed(amount ?? present)
  }
  if (needsCard && !change.card) throw errors.cardRequired()

  // Stored first, so that no crash can leave the new amount with the old address.
  await subscriptions.update(id, values)
  if (!amount && !needsCard) return
  try {
    await changeSubscription(services, id, {
      ...change,
      action: "modify",
      amount_cents: amount,
      mayWait: !needsCard,
    })
  } catch (error) {
    const { addresses, contents, title, pricing } = snapshot.subscription
    await subscriptions.update(id, { addresses, contents, title, pricing })
    throw error
  }
}

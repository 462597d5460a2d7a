import type { Day } from "../../../dates"
import type { Version } from "../../../modules/first-data/models/subscription"
import { pricingOf, storedPricing, type Priced } from "./pricing"
import { presentAddresses, type SubscriptionSnapshot } from "./snapshot"
import { isStoredAs } from "./stored"

// A payment's order is made when someone says that it was paid, which can be weeks after its day.

/** The stored versions, and one of today if the subscription has changed since the last. */
export function versionsOf(snapshot: SubscriptionSnapshot): [Version, ...Version[]] {
  const { subscription, today } = snapshot
  const versionOf = ({ contents, pricing }: Omit<Priced, "title">): Version => ({
    since: today,
    contents,
    place: pricing.place,
    amount_cents: pricing.amount_cents,
    addresses: presentAddresses(snapshot),
  })
  const asFound = versionOf({ contents: subscription.contents, pricing: storedPricing(snapshot) })
  const [first = asFound, ...later] = subscription.versions
  const present = versionOf(pricingOf(snapshot))
  const isNoted = isStoredAs({ ...(later.at(-1) ?? first), since: today }, present)
  return isNoted ? [first, ...later] : [first, ...later, present]
}

/** A change on the day of a payment applies from the next one, as a change of the amount does. */
export function versionOn(versions: Version[], dueDate: Day): Version | undefined {
  return versions.findLast(({ since }) => since < dueDate)
}

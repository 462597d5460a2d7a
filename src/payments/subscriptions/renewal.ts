import type { MedusaContainer } from "@medusajs/framework/types"
import type { Contents } from "../../modules/first-data/models/subscription"
import type { DuePayment } from "../../modules/first-data/subscriptions/installments"
import { recipientOf } from "./buyer"
import { priceContents, taxContents } from "./plan-contents"
import { restoreVersion } from "./restore-version"
import { pricedAt } from "./rules/contents"
import { placeOf } from "./rules/pricing"
import type { Buyer, SubscriptionSnapshot } from "./rules/snapshot"
import { versionOn, versionsOf } from "./rules/versions"

/**
 * Who the order of a payment is for, and what it holds, as on the day that it was charged. The
 * amount is given, so the items' prices make room for the tax and shipping that were due.
 */
export async function orderFor(
  container: MedusaContainer,
  snapshot: SubscriptionSnapshot,
  payment: DuePayment,
): Promise<{ buyer: Buyer; contents: Contents }> {
  const versions = versionsOf(snapshot)
  const version =
    versionOn(versions, payment.due_date) ??
    (await restoreVersion(container, snapshot, versions[0], payment))
  const buyer = recipientOf(snapshot, version.addresses)
  let { contents } = version
  // Its address had not been priced by that day.
  if (placeOf(contents, buyer) !== version.place) {
    contents = await priceContents(container, buyer, contents).catch((error: { code?: string }) => {
      if (error.code !== "no_shipping_rate") throw error
      return taxContents(container, buyer, version.contents)
    })
  }
  return { buyer, contents: pricedAt(contents, payment.amount_cents) }
}

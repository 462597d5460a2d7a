import { errors } from "../../errors"
import {
  subscriptionIdIn,
  type SubscriptionLink,
} from "../../modules/first-data/subscriptions/links"
import type { Services } from "../medusa"
import { readHistory, snapshotOfHistory } from "./read-snapshot"
import type { SubscriptionSnapshot } from "./rules/snapshot"

// A guest's way to their subscription. Medusa does not verify an account's email, so only a link
// that was mailed to it shows that an address is someone's own.

export async function linkTo(
  { first_data }: Services,
  { subscription, buyer }: SubscriptionSnapshot,
): Promise<SubscriptionLink | null> {
  const link = buyer ? first_data.subscriptionLinks.to(subscription.id, buyer) : null
  if (link && !link.url) {
    await first_data.notices.report(
      "no_subscription_page",
      "A subscription's event had no address for its link, so a guest cannot cancel online. Set the subscriptionPageUrl option, or Medusa's admin.backendUrl for the plugin's own page.",
    )
  }
  return link
}

/** The id of the one subscription that a link opens. Every other token gets the same error. */
export async function openLink(services: Services, token: string): Promise<string> {
  const id = subscriptionIdIn(token)
  const history = id && (await readHistory(services, id))
  const buyer = history && (await snapshotOfHistory(services, history)).buyer
  if (id && buyer && services.first_data.subscriptionLinks.isValid(token, buyer)) return id
  throw errors.linkInvalid()
}

import { defineSubscriptionsWith } from "./element"
import { Screen } from "./screen"

export type { FirstDataSubscriptionsElement } from "./element"
export type { Subscription, SubscriptionChange } from "./types"

/** Defines the element with its screen at hand, for a page that has a bundler. */
export function defineSubscriptions(backendUrl?: string): void {
  defineSubscriptionsWith(async () => ({ Screen }), backendUrl)
}

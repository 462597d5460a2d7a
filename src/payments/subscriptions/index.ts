// Plans, subscriptions and their payments. Only a cart or an order with a plan comes here.
export { readCountries, readOrderIdsOfCustomer, readOwnOrders } from "./buyer"
export { requireShippingOption } from "./deleted"
export { finishInstallments, markInstallments, type Marking } from "./installments"
export { openLink } from "./link"
export { changeSubscription, recordRequestDone, retryRequest } from "./modify-or-cancel"
export type { SubscriptionChange } from "./modify-or-cancel"
export { readAgreement } from "./offers"
export { readSubscriptionSnapshot } from "./read-snapshot"
export { moveSubscription, quoteMove } from "./readdress"
export { titleOf } from "./rules/contents"
export type { SubscriptionEvent } from "./rules/events"
export { duePayments, hasStraySubscription, historiesOf, inForce } from "./rules/history"
export { summaryOf, type SubscriptionSummary } from "./rules/snapshot"
export type { SubscriptionStep } from "./rules/steps"
export { planSubscriptions } from "./rules/sync-plan"
export { lastDate } from "./rules/terms"
export { versionOn } from "./rules/versions"
export {
  requireAgreement,
  requireProviderForPlans,
  stopSubscriptions,
  withPlans,
  withSubscriptions,
} from "./start"
export { hasItsSubscriptions } from "./started"
export { readOrderWithPlans, takeSubscriptionStep } from "./sync"

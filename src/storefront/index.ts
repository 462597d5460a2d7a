import { defineElement } from "./element"
import { defineSubscriptions } from "./subscriptions/index"

export type { FirstDataPaymentElement } from "./element"
export { MESSAGES, type Messages } from "./messages"
export { pay, type PayOptions } from "./pay"
export { getCheckConsent, getCheckout } from "./store-api"
export type {
  FirstDataSubscriptionsElement,
  Subscription,
  SubscriptionChange,
} from "./subscriptions/index"
export { SUBSCRIPTION_MESSAGES } from "./subscriptions/messages"
export type {
  Authenticate,
  Authentication,
  Billing,
  Card,
  Check,
  CheckConsent,
  Checkout,
  CloverAccount,
  PaidOrder,
  Payable,
  Payment,
  PaymentResult,
  Problem,
} from "./types"

defineElement()
defineSubscriptions()

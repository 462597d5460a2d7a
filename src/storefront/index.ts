import { defineElement } from "./element"

export type { FirstDataPaymentElement } from "./element"
export type { Messages } from "./messages"
export { pay, type PayOptions } from "./pay"
export { getCheckConsent, getCheckout } from "./store-api"
export type {
  Authenticate,
  Authentication,
  Billing,
  Card,
  Check,
  CheckConsent,
  Checkout,
  PaidOrder,
  Payable,
  Payment,
  PaymentResult,
  Problem,
} from "./types"

defineElement()

// Every error that the plugin answers with: its code, its status and its words.
import { MedusaError } from "@medusajs/framework/utils"
import { CART_ERRORS } from "./cart"
import { CHECKOUT_ERRORS } from "./checkout"
import { invalid, missing, notAllowed, notPaid, outage } from "./define"
import { FOLLOW_UP_ERRORS } from "./follow-ups"
import { quoteFailed } from "./quotes"
import { SETUP_ERRORS } from "./setup"
import { SUBSCRIPTION_ERRORS } from "./subscriptions"

export { FieldError, messageOf, SetupError } from "./define"
export { QUOTE_ERRORS, type QuoteProblem } from "./quotes"

/** These pass on a code from elsewhere: a gateway's reason, an outcome, or a gap in the set-up. */
const PASSED_ON = {
  notApproved: (code: string, words: string): MedusaError => notAllowed(code, words)(),
  paymentRefused: (code: string, words: string): MedusaError => notPaid(code, words)(),
  stepNotFixable: (gap: string): MedusaError =>
    notAllowed(gap, "This step cannot be done for you. See Settings → First Data.")(),
  /** What a shopper reads in place of an error of the set-up, under that error's code. */
  storeNotReady: (code: string): MedusaError =>
    notAllowed(
      code,
      "This store cannot take this payment right now. You have not been charged. Contact the store, or pay another way.",
    )(),
}

export const errors = {
  ...CART_ERRORS,
  ...CHECKOUT_ERRORS,
  ...FOLLOW_UP_ERRORS,
  ...SUBSCRIPTION_ERRORS,
  ...SETUP_ERRORS,
  ...PASSED_ON,
  quoteFailed,
  nothingToPrice: missing(
    undefined,
    (what: string) => `Shipping cannot be priced: no ${what} found.`,
  ),
  bodyTooLarge: invalid(
    undefined,
    (limit: string) => `The request's body is larger than ${limit}.`,
  ),
  bodyNotJson: invalid(undefined, "The request's body is not valid JSON."),
  notFound: missing(undefined, (what: string) => `There is no such ${what}.`),
  invalidField: invalid("invalid_field", (problems: string) => problems),
  lockingUnavailable: outage(
    "locking_unavailable",
    "The store's locking service is not answering, so nothing was done. Try again later.",
  ),
}

import type { SubscriptionMessageKey } from "./subscriptions/messages"
import type { Problem } from "./types"

export const MESSAGES = {
  form: "Payment",
  methods: "Way to pay",
  loading: "Loading…",
  pay: "Pay {amount}",
  free: "Place order",
  paying: "Paying…",
  checking: "Checking whether your payment went through…",
  paid: "Thank you. Your payment for order #{order} has been received.",
  retry: "Check again",
  optional: "(optional)",
  choose: "Choose…",

  card: "Card",
  "card.number": "Card number",
  "card.number.missing": "Enter your card number.",
  "card.number.incomplete": "The card number is incomplete.",
  "card.number.invalid": "The card number is not valid.",
  "card.number.brand": "This store does not take that kind of card. Use another card.",
  "card.expiry": "Expiry date",
  "card.expiry.format": "MM / YY",
  "card.expiry.invalid": "Enter the expiry date as MM / YY.",
  "card.expiry.past": "The card has expired.",
  "card.expiry.unusable": "Enter an expiry date that has not passed, as MM / YY.",
  "card.code": "Security code",
  "card.code.back": "Enter the 3 digits on the back of the card.",
  "card.code.front": "Enter the 4 digits on the front of the card.",
  "card.code.invalid": "Enter the 3 or 4 digits of the security code.",
  "card.postal_code": "Billing ZIP code",
  "card.postal_code.invalid": "Enter the ZIP or postal code of the card's billing address.",

  check: "Check",
  "check.drawing":
    "Along the bottom of a check, from the left: routing number, account number, check number.",
  "check.drawing.routing": "Routing",
  "check.drawing.account": "Account",
  "check.drawing.number": "Check no.",
  "check.routing": "Routing number",
  "check.routing.incomplete": "Enter the 9 digits of the routing number.",
  "check.routing.invalid": "The routing number is not valid. Compare it with your check.",
  "check.account": "Account number",
  "check.account.invalid": "Enter the account number, up to 18 digits.",
  "check.account_type": "Account type",
  "check.account_type.pc": "Personal checking",
  "check.account_type.ps": "Personal savings",
  "check.account_type.bc": "Business checking",
  "check.account_type.bs": "Business savings",
  "check.check_number": "Check number",
  "check.check_number.invalid": "The check number has up to 6 digits.",
  "check.bank_name": "Bank name",
  "check.bank_name.missing": "Enter the name of your bank.",
  "check.bank_state": "Bank state",
  "check.bank_state.missing": "Choose your bank's state.",
  "check.license_number": "Driver's license or state ID",
  "check.license_number.invalid": "Enter its number, up to 24 letters and digits.",
  "check.license_state": "Issuing state",
  "check.license_state.missing": "Choose the state that issued it.",
  "check.review": "Review and pay {amount}",

  "billing.name": "Account holder's name",
  "billing.name.invalid": "Enter the name on the account.",
  "billing.address_1": "Street address",
  "billing.address_1.invalid": "Enter your street address.",
  "billing.city": "City",
  "billing.city.invalid": "Enter your city.",
  "billing.postal_code": "ZIP code",
  "billing.postal_code.invalid": "Enter the 5 digits of your ZIP code.",
  "billing.phone": "Phone number",
  "billing.phone.invalid": "Enter your phone number, with its area code.",
  "billing.email": "Email address",
  "billing.email.invalid": "Enter your email address.",

  authorization: "Authorize this payment",
  "authorization.changed": "The authorization has changed. Read it again.",
  "authorization.accept": "Authorize",
  "authorization.cancel": "Cancel",

  po_number: "Purchase order number",
  "po_number.invalid": "This can have up to 128 plain letters, digits and signs.",

  plans: "Recurring payments",
  "plans.agree": "I agree to these recurring payments.",
  "plans.agree.missing": "Agree to the recurring payments to go on.",

  "error.network":
    "We could not reach the store, and you have not been charged. Check your connection and try again.",
  "error.unavailable": "The payment form could not be loaded. Check your connection.",
  "error.card_fields_unavailable":
    "The card fields could not be loaded. Check your connection, and any content blocker.",
  "error.no_token": "Your card could not be read, and you have not been charged. Please try again.",
  "error.card_gateway_changed":
    "The store has changed how it takes cards. You have not been charged. Enter your card again.",
  "error.interrupted": "Your payment was interrupted, and no order was placed. Please try again.",
  "error.unconfirmed":
    "We could not confirm whether your payment went through, so please do not pay again. The store has been told and will check it.",
  "error.no_answer":
    "We could not find out whether your payment went through. Check again in a moment, before you pay again.",
  "error.total_changed":
    "The total has changed, and is now {amount}. You have not been charged. Check it and pay again.",
  "error.agreement_mismatch":
    "The terms of the recurring payments have changed. You have not been charged. Read them again.",
  "error.authentication_failed":
    "Your card could not be verified, and you have not been charged. Try again, or use another card.",
  "error.no_methods": "This order cannot be paid here. Contact the store.",
  "error.method_unavailable":
    "The store no longer offers this way to pay. You have not been charged. Choose another, or contact the store.",
  "error.not_found": "We could not find what you asked for. Contact the store.",
  "error.insufficient_inventory":
    "An item in your cart is out of stock. You have not been charged. Change your cart and try again.",
  "error.refused":
    "The store cannot take this right now, and you have not been charged. Check your details, or contact the store.",
}

type CodeOf<Key> = Key extends `error.${infer Code}` ? Code : never

/** A problem that the form has found itself. */
export function problemOf(code: CodeOf<keyof typeof MESSAGES>): Problem {
  return { code, message: MESSAGES[`error.${code}`] }
}

export type MessageKey = keyof typeof MESSAGES | SubscriptionMessageKey

/** Replacements for the form's words. `error.<code>` also replaces the server's. */
export type Messages = { [Key in MessageKey | `error.${string}`]?: string }

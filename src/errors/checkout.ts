import { REASONS } from "../gateway"
import { money, type Cents } from "../money"
import { invalid, notAllowed, notPaid } from "./define"

export const CHECKOUT_ERRORS = {
  nothingToPayFor: invalid("nothing_due", "This payment belongs to no cart or order."),
  paymentInFlight: notPaid(
    "in_progress",
    "Your payment is being processed. Wait a moment before you try again.",
  ),
  unconfirmed: notPaid(
    "unknown_outcome",
    "We could not confirm whether your payment went through, so please do not pay again yet. The store has been told and will check it.",
  ),
  totalChanged: notAllowed(
    "total_changed",
    (due: Cents) =>
      `The total has changed, and is now ${money(due)}. You have not been charged. Check it and pay again.`,
  ),
  tenderMissing: invalid(
    "tender_missing",
    (method: string) => `The ${method} details are missing. Enter them and pay again.`,
  ),
  wrongProvider: invalid(
    "wrong_provider",
    "Another way to pay has been chosen for this cart. You have not been charged. Choose again.",
  ),
  unconfirmedButHarmless: notPaid(
    "unknown_outcome",
    "We could not confirm your payment, and you will not be charged for it. Please try again.",
  ),
  paymentCanceled: notAllowed(
    "nothing_due",
    "This payment has been canceled. There is nothing to pay.",
  ),
  sessionReplaced: notAllowed(
    "session_replaced",
    "Your payment was interrupted, and you will not be charged for it. Please try again.",
  ),
  nothingDue: notAllowed("nothing_due", "There is nothing left to pay."),
  unsupportedCurrency: invalid(
    "unsupported_currency",
    (currency: string) =>
      `This payment method takes US dollars only, not ${currency}. Choose another.`,
  ),
  overStoreLimit: notAllowed(
    "amount_too_large",
    (most: Cents) => `This store takes at most ${money(most)} in one payment. Contact the store.`,
  ),
  brandNotAccepted: invalid(
    "brand_not_accepted",
    "This store does not take that kind of card. Use another card.",
  ),
  cardCodeRequired: invalid("card_code_required", "Enter the card's security code."),
  noReferral: notAllowed(
    "no_referral",
    "A phone approval can be entered only after the bank has asked for a call about this card. Charge the card first.",
  ),
  tooManyAttemptsOnOrder: notAllowed(
    "too_many_attempts",
    "There have been too many failed payment attempts on this order. Contact the store.",
  ),
  tooManyAttempts: notAllowed(
    "too_many_attempts",
    "There have been too many failed payment attempts. Try again later, or contact the store.",
  ),
  consentMismatch: invalid(
    "consent_mismatch",
    "The authorization does not match this payment. Nothing was debited. Read it again and authorize it.",
  ),
  checkNeedsState: invalid(
    "us_address_required",
    "Paying by check needs a US billing address, with its state.",
  ),
  checkNeedsName: invalid("name_required", "Paying by check needs the account holder's name."),
  notRecordable: notAllowed(
    "unknown_outcome",
    "The result of this payment could not be recorded. Do not repeat it: the store has been asked to check it.",
  ),
  tenderInSession: invalid(
    "tender_in_session",
    "Card and bank details must not be sent as payment session data, because Medusa stores it. Send them as first_data in the body of POST /store/carts/:id/complete.",
  ),
  locked: notAllowed(
    "in_progress",
    "This payment is still being processed. Check again in a minute.",
  ),
  checkNeedsUsAddress: invalid(
    "us_address_required",
    (which: string) => `Paying by check needs a US ${which} address.`,
  ),
  cardGatewayChanged: invalid(
    "card_gateway_changed",
    "The way that this store takes cards has changed. You have not been charged. Enter the card again.",
  ),
  tokenUsed: invalid(
    "token_used",
    "These card details have been sent before. Enter the card again.",
  ),
  amountDiffers: notPaid(
    "amount_differs",
    "The card was approved for another amount than your total, so we canceled the payment. You will not be charged. Use another card, or contact the store.",
  ),
  invalidInput: invalid("invalid_input", (cause: string) => cause),
  /** The fraud rules' refusal reads like the bank's: it must not tell a thief which detail was wrong. */
  declined: notPaid("declined", REASONS.declined.shopper),
}

import { REASONS } from "../gateway"
import { money, type Cents } from "../money"
import { invalid, missing, notAllowed, notPaid } from "./define"

export const SUBSCRIPTION_ERRORS = {
  planNeedsCard: invalid("plan_needs_card", "This cart has a plan, which needs a card."),
  agreementMismatch: invalid(
    "agreement_mismatch",
    "This cart has a plan with later payments. Read its terms and agree to them. You have not been charged.",
  ),
  planNotStarted: notPaid(
    "plan_not_started",
    (cause: string) => `${cause} No order was placed, and you will not be charged.`,
  ),
  planWithoutPrice: notAllowed(
    "plan_without_price",
    (title: string) => `${title} has a plan, but no price to charge.`,
  ),
  cardExpiresTooSoon: invalid(
    "card_expires_too_soon",
    (day: string) =>
      `This card expires before the next payment, on ${day}. Use another card. Nothing has been charged.`,
  ),
  subscriptionEnded: notAllowed(
    "schedule_ended",
    "This subscription has ended, or is being canceled.",
  ),
  onlyCardLeft: notAllowed(
    "schedule_ended",
    "The last payment of this subscription has failed. It can only be given another card, or canceled.",
  ),
  noOptionToFulfill: notAllowed(
    "option_deleted",
    (method: string) =>
      `The shipping option ${method} has been deleted, and no other can stand in for it. Choose a shipping option for this fulfillment, or create one.`,
  ),
  linkInvalid: missing(
    "link_invalid",
    "This link does not work. Use the one in the store's latest email, or contact the store.",
  ),
  nothingShipped: notAllowed("nothing_shipped", "Nothing is shipped for this subscription."),
  newAmountNotAgreed: notAllowed(
    "amount_changed",
    (amount: Cents) =>
      `At that address each payment is ${money(amount)}. Agree to that amount first.`,
  ),
  alreadyPaid: notAllowed(
    "already_paid",
    (day: string) => `The payment due on ${day} is already marked as paid, and has an order.`,
  ),
  planHasNoShipping: notAllowed(
    "no_shipping_rate",
    (method: string) => `${method} has no price for the plan's items alone at this address.`,
  ),
  changeUnconfirmed: notAllowed(
    "unknown_outcome",
    "An earlier change is still being confirmed. Contact the store.",
  ),
  cardRequired: invalid("card_required", REASONS.card_required.shopper),
}

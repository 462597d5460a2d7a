import { money, type Cents } from "../money"
import { counted } from "../plurals"
import { invalid, notAllowed } from "./define"

export const FOLLOW_UP_ERRORS = {
  inProgress: notAllowed(
    "in_progress",
    "Another operation on this payment is waiting for the gateway. Try again when it has finished.",
  ),
  unresolved: notAllowed(
    "unknown_outcome",
    "An earlier operation on this payment may or may not have gone through. Answer for it under First Data → Needs attention first.",
  ),
  changeIsOpen: notAllowed(
    "order_change_open",
    (change: string) =>
      `This order has an open ${change}. Confirm or cancel that first. No money has moved.`,
  ),
  abandoned: notAllowed(
    "released",
    "This authorization was canceled or has expired, and can no longer be captured.",
  ),
  alreadyCaptured: notAllowed(
    "already_captured",
    (amount: Cents) =>
      `This payment has already been captured, for ${money(amount)}. First Data allows one capture per authorization and releases the rest.`,
  ),
  captureTooSmall: notAllowed("amount_too_small", "A capture must be at least one cent."),
  captureTooLarge: notAllowed(
    "amount_too_large",
    (authorized: string) => `Only ${authorized} was authorized.`,
  ),
  shareChanged: notAllowed(
    "amount_changed",
    (share: Cents) =>
      `The order has changed, and is now owed ${money(share)} of this authorization. Nothing was captured. Reload it and check the amount.`,
  ),
  notCaptured: notAllowed(
    "not_captured",
    "Nothing has been captured, so there is nothing to refund.",
  ),
  refundNotRecorded: notAllowed(
    "not_recorded",
    (amount: Cents) =>
      `First Data has already refunded ${money(amount)} that the order does not show yet, so nothing more was refunded. That is recorded within minutes once the order has no open change: see First Data → Needs attention.`,
  ),
  refundTooLarge: notAllowed(
    "amount_too_large",
    (left: Cents) => `First Data has only ${money(left)} left to refund.`,
  ),
  orderCanceled: notAllowed(
    "order_canceled",
    "Medusa cannot book a refund on a canceled order. No money has moved. Reverse it under First Data → Needs attention, or at the gateway itself.",
  ),
  staysCaptured: notAllowed(
    "already_captured",
    (amount: Cents) =>
      `${money(amount)} of this payment has been captured and stays captured. To return it, refund it.`,
  ),
  noAuthorization: notAllowed(
    "no_authorization",
    "First Data's ledger has no authorization for this payment.",
  ),
  nothingToRecord: notAllowed(
    "nothing_to_record",
    "There is nothing to record: the gateway has not done this.",
  ),
  checkNotSubmitted: notAllowed(
    "not_submitted",
    "Only a submitted check can be returned. This one was declined, paid back or returned already, or has an unknown outcome to answer for first.",
  ),
  draftIsPaid: notAllowed(
    "draft_is_paid",
    "This draft has been paid through First Data. Refund the payment before you delete it.",
  ),
  collectionHasRefund: notAllowed(
    "has_refund",
    "This payment collection holds the record of a refund, so it cannot be deleted.",
  ),
  holdNotOpen: notAllowed("not_held", "This hold is no longer open. Look at its order."),
  flagged: notAllowed("flagged", "Your fraud rules flagged this payment. Review its order first."),
  holdNotNeeded: notAllowed("nothing_due", "The order owes nothing on this hold."),
  dueChanged: notAllowed(
    "total_changed",
    (due: Cents) => `The order has changed, and now owes ${money(due)}.`,
  ),
  entryClosed: notAllowed("entry_closed", "This entry has already been closed."),
  wrongAction: invalid("wrong_action", (actions: string) => `This entry takes ${actions}.`),
  tooEarly: notAllowed(
    "too_early",
    (seconds: number) =>
      `The gateway may still be working on this. Look it up again in ${counted(seconds, "second")}.`,
  ),
  mayHaveCaptured: notAllowed("unknown_outcome", (cause: string) => cause),
  unreadableReport: invalid("unreadable_report", (cause: string) => cause),
  reportOfOtherStore: invalid(
    "other_store",
    (theirs: string, ours: string) =>
      `This report is of ${theirs}, and this is store ${ours}. Nothing was changed.`,
  ),
  reasonRequired: invalid("reason_required", "Say why this is taken back."),
  alreadyTakenBack: notAllowed("already_taken_back", "This has already been taken back."),
  notOnAnyonesWord: notAllowed(
    "cannot_take_back",
    "Only what was recorded on a merchant's word or a report's can be taken back. What the gateway itself answered stands, and so does a take-back.",
  ),
  laterEntryRests: notAllowed("later_entry", (later: string, canBeTakenBack: boolean) =>
    canBeTakenBack
      ? `The ${later} rests on this entry. Take that back first.`
      : `This entry cannot be taken back: the gateway has since made the ${later}, which rests on it.`,
  ),
  notTaken: notAllowed("not_taken", "The ledger did not take it."),
}

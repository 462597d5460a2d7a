// Plain functions and their types. Nothing here reads or writes.
export {
  centsDueOn,
  coveredIn,
  dueOn,
  goodwillIn,
  hasLostCover,
  isPlaceholder,
  lastUseOf,
  misbookedOn,
  openCollectionOf,
  outstandingOn,
  overpaidOn,
  roomIn,
} from "./balance"
export {
  capturedBy,
  chargeOfSession,
  chargesOf,
  daysLeftToCapture,
  HOLD_IS_GONE,
  HOLD_WILL_EXPIRE,
  isAtRisk,
  isAtWorstAHold,
  isLive,
  isUndecided,
  isVoidable,
  isVoidedBlindly,
  mayBeCharged,
  mayBeLive,
  netCapturedBy,
  nextSequence,
  rowsOf,
  statusOf,
  wasTurnedDown,
} from "./charge"
export type { Charge, ChargeStatus } from "./charge"
export { Conflict, orConflict } from "./conflict"
export { canTakeChecks, checkConsent, consentId, obstacleToCheck, type Consent } from "./consent"
export { lacksPayment, OPERATION_NAMES, unknownFinding } from "./findings"
export { decideCancel, decideCapture, decideRefund } from "./follow-up"
export type { Decision, PaymentSnapshot } from "./follow-up"
export { cardColumns, isGuess, payerColumns, verdictColumns } from "./fraud"
export { changeAtGateway, GATEWAY_ACTOR, recoveredReply } from "./look-up"
export { collectionOf, keptOf, livePayments, orderedOf, paymentsIn } from "./order"
export type {
  Collection,
  Order,
  OrderItem,
  OrderTransaction,
  Payment,
  PaymentRecord,
} from "./order"
export { missingDetails, PAYER_DETAILS, withDetails } from "./payer-details"
export type { PayerDetail, PayerDetails } from "./payer-details"
export { blockOf, priorAttempts, type PriorAttempts } from "./prior-attempts"
export { isOurProvider, PROVIDER_IDS } from "./provider-ids"
export { requireApproval, requireNoOpenChange } from "./refusals"
export { cardOf, isSameShopper, originOf } from "./request"
export type {
  Agreement,
  GivenTender,
  Offer,
  Payable,
  Payer,
  PaymentRequest,
  Shopper,
} from "./request"
export { consentTextOf, requireDollars, screenAmount, screenTender } from "./screen"
export { shipmentOf, type ShipmentStatus } from "./shipment"
export { isUndoing, signedAmountOf } from "./signed-amount"
export { belongsTo, holdsOn, isOrphan, isRefund, neverSent } from "./snapshot"
export type { ChargeSnapshot, Hold, OrderSnapshot } from "./snapshot"
export { nextSyncOf, planSync, stepForCharge } from "./sync-plan"
export type { Step, SyncPlan, Target } from "./sync-plan"
export { canBeTakenBack, columnsOnceTakenBack, rowRestingOn } from "./take-back"
export { GRACE_MS, isOld, mayTryAgain, VOID_RESERVE_MS } from "./timing"

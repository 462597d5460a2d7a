// What follows a payment: capture, refund, cancel, and a returned check.
export { cancel, cancelUnstored } from "./cancel"
export { capture } from "./capture"
export {
  requireCancelable,
  requireDeletable,
  requireNoRefund,
  type Precondition,
} from "./preconditions"
export { refund } from "./refund"
export { recordReturnedCheck, type ReturnedCheck } from "./returned-check"

// What follows a payment: capture, refund, cancel, and a returned check.
export { abandon, cancel } from "./cancel"
export { capture } from "./capture"
export { refund } from "./refund"
export { recordReturnedCheck, type ReturnedCheck } from "./returned-check"

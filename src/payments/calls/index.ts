// Ledger-first sending. Nothing else reaches the gateway for money.
export { sendCapture } from "./capture"
export { connectAgain, connectAhead } from "./connect-ahead"
export { followUpRow } from "./follow-up-row"
export { sendInitial, type InitialOperation, type NewCharge } from "./initial"
export { readCharge, readChargeOfSession } from "./read-ledger"
export {
  abandon,
  requireReversed,
  sendRefund,
  sendVoid,
  tryToReverse,
  voidOrRefund,
} from "./reversals"
export { lookUp, retryOnConflict, send, type LedgerCall, type Sent } from "./send"

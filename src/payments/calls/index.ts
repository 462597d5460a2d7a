// Ledger-first sending. Nothing else reaches the gateway for money.
export { connectAgain, connectAhead } from "./connect-ahead"
export { followUpRow } from "./follow-up-row"
export { earnsFallback, sendOpening, type NewCharge, type Opening } from "./opening"
export { periodicRow, sendPeriodic, type PeriodicCall } from "./periodic"
export { sendPostauth } from "./postauth"
export { readBill, readCharge, readChargeOfSession, readSchedule } from "./read-ledger"
export {
  release,
  requireReversed,
  sendCredit,
  sendVoid,
  tryToReverse,
  voidOrCredit,
} from "./reversals"
export { decideAfresh, type Sent } from "./send"

// All reads and writes of Medusa's records, its locks, and the context of a request.
export {
  addPayment,
  authorizeOnOrder,
  completeCart,
  createCollection,
  createSession,
  widenCollection,
} from "./add-payment"
export {
  isGatewayAllowed,
  paymentRequestFor,
  takeSnapshot,
  willBeSynced,
  withContext,
  withPaymentRequest,
} from "./context"
export {
  cancelSession,
  changePayment,
  clearPayments,
  dropPayment,
  resizePayment,
} from "./corrections"
export { orderLock, tryLock, withLock } from "./lock"
export { announceOrder } from "./order-placed"
export {
  bookOnOrder,
  capturePayment,
  readCollectionOfCart,
  readPaidSessionIds,
  readPayment,
  readSession,
  readSessionsOfCart,
} from "./payment"
export { hasChangedSince, readOrder, readOrderNumber } from "./read-order"
export {
  readCartIdOfOrder,
  readOrderIdOfCart,
  readPayable,
  readPlansOfCart,
  readPurchase,
  readShopper,
} from "./read-purchase"
export { readChangedBetween } from "./recent-records"
export { recordInMedusa, removeNeverSent } from "./record"
export { readMethods } from "./region"
export { servicesOf, type Services } from "./services"
export { restoreStoreCredit } from "./store-credit"
export { unrecordInMedusa } from "./unrecord"

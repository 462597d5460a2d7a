// All reads and writes of Medusa's records, its locks, and the context of a request.
export {
  addPayment,
  authorizeOnOrder,
  completeCart,
  createCollection,
  createSession,
  widenCollection,
} from "./add-payment"
export { announceOrder } from "./order-placed"
export { readBuyer, readCountries, readOrderIdsOfCustomer, readOwnOrders } from "./buyer"
export { readChangedBetween } from "./recent-records"
export { isGatewayAllowed, paymentRequestFor, withPaymentRequest } from "./context"
export {
  cancelSession,
  changePayment,
  clearPayments,
  dropPayment,
  resizePayment,
} from "./corrections"
export { createInstallmentOrder, reserveItems } from "./installment-order"
export { orderLock, tryLock, withLock } from "./lock"
export { hasUndoneChange, readOrder, readOrderNumber } from "./read-order"
export {
  bookOnOrder,
  capturePayment,
  readCollectionOfCart,
  readPaidSessionIds,
  readPayment,
  readSession,
  readSessionsOfCart,
} from "./payment"
export { contentsOf, priceContents, readPlanCart, taxContents } from "./plan-contents"
export {
  readCartIdOfOrder,
  readOrderIdOfCart,
  readPayable,
  readPurchase,
  readShopper,
  readVariantIds,
} from "./read-purchase"
export { recordInMedusa, removeNeverSent } from "./record"
export { readMethods } from "./region"
export { servicesOf, type Services } from "./services"
export { restoreStoreCredit } from "./store-credit"

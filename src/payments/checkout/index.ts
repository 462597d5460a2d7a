// Getting a payment, for a cart or for an order.
export { authorize } from "./authorize"
export { payCollection, payOrder, readDue } from "./pay-order"
export { prepareCompletion } from "./prepare-completion"
export { isLeftCharged, readCheckout, type CheckoutId } from "./status"
export { turnAway } from "./turn-away"

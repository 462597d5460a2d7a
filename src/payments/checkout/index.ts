// Getting a payment, for a cart or for an order.
export { authorize } from "./authorize"
export {
  cardGatewayOf,
  offeredMethods,
  readHostedFields,
  requireOwnCardFields,
} from "./card-gateway"
export { payCollection, payOrder, readDue } from "./pay-order"
export { finishCompletion, prepareCompletion, runCompletion } from "./prepare-completion"
export { reportSetupError } from "./report-setup-error"
export { isLeftCharged, readCheckout, type CheckoutId } from "./status"

import { notAllowed } from "./define"

const NOT_CHARGED = "You have not been charged."

/** What a shopper reads when Medusa refuses to complete a cart. */
export const CART_ERRORS = {
  cartEmpty: notAllowed("cart_empty", `Your cart is empty. ${NOT_CHARGED} Add an item to go on.`),
  outOfStock: notAllowed(
    "out_of_stock",
    (item: string) =>
      `${item} has sold out, or too few are left. ${NOT_CHARGED} Remove it from your cart, or order fewer.`,
  ),
  itemUnavailable: notAllowed(
    "item_unavailable",
    (item: string) =>
      `${item} is no longer available. ${NOT_CHARGED} Remove it from your cart to go on.`,
  ),
  promotionEnded: notAllowed(
    "promotion_ended",
    `A discount in your cart has ended or been used up. ${NOT_CHARGED} Check the total and pay again, or remove its code.`,
  ),
  creditUnavailable: notAllowed(
    "credit_unavailable",
    `A gift card or store credit in your cart has expired or been spent. ${NOT_CHARGED} Check the total and pay again, or take it off your cart.`,
  ),
  shippingRequired: notAllowed(
    "shipping_required",
    `An item in your cart has no shipping method. ${NOT_CHARGED} Go back and choose one.`,
  ),
  countryRequired: notAllowed(
    "country_required",
    `Your shipping address has no country. ${NOT_CHARGED} Go back and add it.`,
  ),
  sessionMissing: notAllowed(
    "session_missing",
    `Your cart changed while you were paying. ${NOT_CHARGED} Check it and pay again.`,
  ),
  methodUnavailable: notAllowed(
    "method_unavailable",
    `The store no longer offers this way to pay. ${NOT_CHARGED} Choose another, or contact the store.`,
  ),
}

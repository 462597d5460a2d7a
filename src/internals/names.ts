/** The tables that join two modules, by their names in Query. */
export const LINKS = {
  cartCollection: "cart_payment_collection",
  orderCollection: "order_payment_collection",
  orderCart: "order_cart",
  regionProvider: "region_payment_provider",
} as const

/** Part of every refund in Medusa, which registers it but does not export it. */
export const CREDIT_LINES_WORKFLOW = "create-order-refund-credit-lines"

/** Its payments are notes of money that is to come some other way. */
export const SYSTEM_PROVIDER_ID = "pp_system_default"

/** How the ids of items and shipping methods begin. Nothing else tells a tax provider whose they are. */
export const CART_LINE_ID = /^ca(li|sm)_/
export const ORDER_LINE_ID = /^ord(li|sm)_/

import type { MiddlewareRoute } from "@medusajs/framework/http"
import { checkCart, checkDraftOrder, checkOrderEdit, checkOrderOf } from "./check-tax"
import { connectForAddress, connectForItems, connectForOption } from "./connect-ahead"
import { restoreCartAddress, restoreDraftOrderAddress } from "./restore-address"
import { showTax } from "./show-tax"

type Middlewares = NonNullable<MiddlewareRoute["middlewares"]>

const post = (matcher: string, ...middlewares: Middlewares): MiddlewareRoute => ({
  matcher,
  methods: ["POST"],
  middlewares,
})

const CART_CHANGES = ["customer", "line-items", "line-items/:line_id", "shipping-methods", "taxes"]
const CHANGES = [
  ...CART_CHANGES.map((path) => `/store/carts/:id/${path}`),
  "/admin/draft-orders/:id/edit",
  "/admin/draft-orders/:id/edit/{*splat}",
  "/admin/order-edits/:id/{*splat}",
  "/admin/claims/:id/outbound/{*splat}",
  "/admin/exchanges/:id/outbound/{*splat}",
]

export const quoteMiddlewares: MiddlewareRoute[] = [
  post("/store/carts/:id/line-items", connectForItems),
  { ...post("/store/carts/:id/line-items/:line_id", connectForItems), methods: ["POST", "DELETE"] },
  post("/store/carts/:id/shipping-methods", connectForOption),
  post("/store/shipping-options/:id/calculate", connectForOption),

  post("/store/carts", connectForAddress, showTax),
  post("/admin/draft-orders", showTax),
  // In this order, an address is also put back when it is `showTax` that refuses it.
  post("/store/carts/:id", connectForAddress, restoreCartAddress, showTax),
  post("/admin/draft-orders/:id", restoreDraftOrderAddress, showTax),
  ...CHANGES.map((matcher): MiddlewareRoute => ({
    ...post(matcher, showTax),
    methods: ["POST", "DELETE"],
  })),

  post("/store/carts/:id/complete", checkCart),
  post("/admin/draft-orders/:id/convert-to-order", checkDraftOrder),
  post("/admin/order-edits/:id/confirm", checkOrderEdit),
  post("/admin/claims/:id/request", checkOrderOf("order_claim")),
  post("/admin/exchanges/:id/request", checkOrderOf("order_exchange")),
]

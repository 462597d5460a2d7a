import type { MedusaRequestHandler, MiddlewareRoute } from "@medusajs/framework/http"
import { readProviderUse, taxServicesOf, type ProviderUse } from "../../quotes"
import { checkSessionTax } from "./check-session-tax"
import { checkCart, checkDraftOrder, checkOrderEdit, checkOrderOf } from "./check-tax"
import { connectForAddress, connectForItems, connectForOption } from "./connect-ahead"
import { listIfReaddressed } from "./list-readdressed"
import { repriceForDiscounts } from "./reprice-draft"
import { restoreCartAddress, restoreOrderAddress } from "./restore-address"
import { showTax } from "./show-tax"

type Methods = MiddlewareRoute["methods"]
type AnyHandler = MedusaRequestHandler<never>
type RouteMaker = (matcher: string, handler: AnyHandler, methods?: Methods) => MiddlewareRoute

/** Routes whose middleware is skipped in a store that does not use the provider that it serves. */
function routesWhere(isUsed: (use: ProviderUse) => boolean): RouteMaker {
  return (matcher, handler, methods = ["POST"]) => {
    const ifUsed: MedusaRequestHandler = async (req, res, next) => {
      if (!isUsed(await readProviderUse(taxServicesOf(req.scope)))) return next()
      await handler(req as never, res, next)
    }
    return { matcher, methods, middlewares: [ifUsed] }
  }
}

const usesTax = (use: ProviderUse): boolean => use.taxedCountries.length > 0
const usesShipping = (use: ProviderUse): boolean => use.shippingOptionIds.length > 0

const forTax = routesWhere(usesTax)
const forShipping = routesWhere(usesShipping)
const forEither = routesWhere((use) => usesTax(use) || usesShipping(use))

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
  forShipping("/store/carts/:id/line-items", connectForItems),
  forShipping("/store/carts/:id/line-items/:line_id", connectForItems, ["POST", "DELETE"]),
  forShipping("/store/carts/:id/shipping-methods", connectForOption),
  forShipping("/store/shipping-options/:id/calculate", connectForOption),
  forTax("/store/carts", connectForAddress),
  forEither("/store/carts/:id", connectForAddress),

  // Before `showTax`, so that an address is also put back when that refuses it.
  forEither("/store/carts/:id", restoreCartAddress),
  forEither("/admin/draft-orders/:id", restoreOrderAddress),
  forTax("/admin/orders/:id", restoreOrderAddress),

  forTax("/store/carts", showTax),
  forTax("/store/carts/:id", showTax),
  forTax("/admin/draft-orders", showTax),
  forTax("/admin/draft-orders/:id", showTax),
  // The route of placed orders takes a draft too.
  forTax("/admin/orders/:id", showTax),
  ...CHANGES.map((matcher) => forTax(matcher, showTax, ["POST", "DELETE"])),
  // After `showTax`, so that it has finished when that reads the tax.
  forShipping("/admin/draft-orders/:id/edit/confirm", repriceForDiscounts),

  forTax("/admin/orders/:id", listIfReaddressed),
  // These outdate the entry's figures.
  forTax("/admin/orders/:id/cancel", listIfReaddressed),
  forTax("/admin/order-edits/:id/confirm", listIfReaddressed),

  forTax("/store/payment-collections/:id/payment-sessions", checkSessionTax),
  forTax("/admin/payment-collections/:id/payment-sessions", checkSessionTax),
  forTax("/store/carts/:id/complete", checkCart),
  forTax("/admin/draft-orders/:id/convert-to-order", checkDraftOrder),
  forTax("/admin/order-edits/:id/confirm", checkOrderEdit),
  forTax("/admin/claims/:id/request", checkOrderOf("order_claim")),
  forTax("/admin/exchanges/:id/request", checkOrderOf("order_exchange")),
]

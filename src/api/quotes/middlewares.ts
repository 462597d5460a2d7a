import type { MiddlewareRoute } from "@medusajs/framework/http"
import { checkTaxAddress } from "./check-tax-address"
import { restoreCartAddress, restoreDraftOrderAddress } from "./restore-address"

/**
 * When a provider refuses a change of address, Medusa 2.23 rolls back the tax and the shipping
 * price but keeps the new address. Sent to a cart again, it is no change, and is never priced.
 */
export const quoteMiddlewares: MiddlewareRoute[] = [
  { matcher: "/store/carts/:id", methods: ["POST"], middlewares: [restoreCartAddress] },
  {
    matcher: "/admin/draft-orders/:id",
    methods: ["POST"],
    middlewares: [restoreDraftOrderAddress],
  },
  { matcher: "/store/carts/:id/complete", methods: ["POST"], middlewares: [checkTaxAddress] },
]

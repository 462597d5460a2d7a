import type { MiddlewareRoute } from "@medusajs/framework/http"
import { checkTaxAddress } from "./check-tax-address"
import { restoreAddress } from "./restore-address"

/**
 * When a provider refuses a change of address, Medusa 2.23 rolls back the tax and the shipping
 * price but keeps the new address. Sent again, the address is no change, and is never priced.
 */
export const quoteMiddlewares: MiddlewareRoute[] = [
  { matcher: "/store/carts/:id", methods: ["POST"], middlewares: [restoreAddress] },
  { matcher: "/store/carts/:id/complete", methods: ["POST"], middlewares: [checkTaxAddress] },
]

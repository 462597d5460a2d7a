import type { MiddlewareRoute } from "@medusajs/framework/http"
import { holdTender } from "./own-checkout"
import { refuseStoredTender } from "./refuse-stored-tender"

/** What the plugin adds to Medusa's own routes. */
export const tenderMiddlewares: MiddlewareRoute[] = [
  ...holdTender("/store/carts/:id/complete"),
  // Without `methods`, these run before Medusa's validators, which echo values. They also match by
  // prefix, which covers the route of one session.
  { matcher: "/admin/payment-collections/:id/payment-sessions", middlewares: [refuseStoredTender] },
  { matcher: "/store/payment-collections/:id/payment-sessions", middlewares: [refuseStoredTender] },
]

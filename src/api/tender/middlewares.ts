import type { MiddlewareRoute } from "@medusajs/framework/http"
import { beforeValidators } from "../../internals"
import { holdTender } from "./own-checkout"
import { refuseStoredTender } from "./refuse-stored-tender"

/** What the plugin adds to Medusa's own routes. */
export const tenderMiddlewares: MiddlewareRoute[] = [
  ...holdTender("/store/carts/:id/complete"),
  // Medusa's validators echo values. The prefix also covers the route of one session.
  beforeValidators("/admin/payment-collections/:id/payment-sessions", refuseStoredTender),
  beforeValidators("/store/payment-collections/:id/payment-sessions", refuseStoredTender),
]

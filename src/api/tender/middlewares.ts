import type { MiddlewareRoute } from "@medusajs/framework/http"
import { holdTender } from "./own-checkout"
import { privateBody } from "./private-body"
import { refuseStoredTender } from "./refuse-stored-tender"

const STORE_SESSIONS = "/store/payment-collections/:id/payment-sessions"

/** What the plugin adds to Medusa's own routes. */
export const tenderMiddlewares: MiddlewareRoute[] = [
  ...holdTender("/store/carts/:id/complete"),
  ...privateBody("/admin/payment-collections/:id/payment-sessions", refuseStoredTender),
  // These middlewares match by prefix, so the route of one session needs only its parser off.
  ...privateBody(STORE_SESSIONS, refuseStoredTender),
  { matcher: `${STORE_SESSIONS}/:session_id`, methods: ["POST"], bodyParser: false },
]

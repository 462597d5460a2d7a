import type { MedusaRequest, MiddlewareRoute } from "@medusajs/framework/http"
import { holdTenderFor } from "./hold-tender"
import { privateBody } from "./private-body"

export interface HoldTenderOptions {
  /** By default the path's `:cart_id` or `:id`, or else the body's `cart_id`. */
  cartId?(req: MedusaRequest): string | undefined | Promise<string | undefined>
}

function namedCart({ params, body }: MedusaRequest): unknown {
  return params.cart_id ?? params.id ?? (body as { cart_id?: unknown }).cart_id
}

/**
 * The middlewares for a store's own POST route that runs `completeCartWorkflow`. They take
 * `first_data` out of the body, and hold it for that one cart until the route replies.
 */
export function holdTender(matcher: string, options: HoldTenderOptions = {}): MiddlewareRoute[] {
  return privateBody(matcher, holdTenderFor(options.cartId ?? namedCart))
}

import type {
  MedusaNextFunction,
  MedusaRequest,
  MedusaResponse,
  MiddlewareRoute,
} from "@medusajs/framework/http"
import { messageOf } from "../../errors"
import { servicesOf } from "../../payments/medusa"

/** Medusa's routes that can change a subscription's tax or shipping. Several of them emit no event. */
const RATE_ROUTES = [
  "/admin/tax-rates",
  "/admin/tax-regions",
  "/admin/regions",
  "/admin/customer-groups",
  "/admin/shipping-options",
  "/admin/fulfillment-sets",
  "/admin/stock-locations",
  "/admin/products/:product_id",
]

/** Only makes it sooner. What is changed in any other way is found by the daily repricing. */
function repriceAfterwards(
  req: MedusaRequest,
  res: MedusaResponse,
  next: MedusaNextFunction,
): void {
  if (req.method !== "POST" && req.method !== "DELETE") return next()
  const { first_data, logger } = servicesOf(req.scope)
  // Otherwise it is a word, such as "batch".
  const productId = /^prod_\w+$/.exec(String(req.params.product_id))?.[0]
  res.once("finish", () => {
    if (res.statusCode >= 400) return
    first_data.subscriptions
      .repriceSoon(productId)
      .catch((error) => logger.warn(`First Data could not note a new rate: ${messageOf(error)}`))
  })
  next()
}

export const rateChangeMiddlewares: MiddlewareRoute[] = RATE_ROUTES.map((matcher) => ({
  matcher,
  middlewares: [repriceAfterwards],
}))

import type {
  MedusaNextFunction,
  MedusaRequest,
  MedusaResponse,
  MiddlewareRoute,
} from "@medusajs/framework/http"
import { servicesOf } from "../../../payments/medusa"
import { requireProviderForPlans } from "../../../payments/subscriptions"
import { privateBody } from "../../tender/private-body"
import { requireLoginOrLink } from "./schedules/authenticate"

const SUBSCRIPTIONS = "/store/first-data/schedules"

async function checkProvider(
  req: MedusaRequest<{ provider_id?: string }>,
  _res: MedusaResponse,
  next: MedusaNextFunction,
): Promise<void> {
  await requireProviderForPlans(servicesOf(req.scope), String(req.params.id), req.body.provider_id)
  next()
}

export const storeMiddlewares: MiddlewareRoute[] = [
  {
    matcher: "/store/payment-collections/:id/payment-sessions",
    methods: ["POST"],
    middlewares: [checkProvider],
  },
  ...privateBody("/store/first-data/payment-collections/:id/pay"),
  { matcher: SUBSCRIPTIONS, middlewares: [requireLoginOrLink] },
  ...privateBody(`${SUBSCRIPTIONS}/:id/cancel`),
  ...privateBody(`${SUBSCRIPTIONS}/:id/card`),
  ...privateBody(`${SUBSCRIPTIONS}/:id/quote`),
  ...privateBody(`${SUBSCRIPTIONS}/:id/address`),
]

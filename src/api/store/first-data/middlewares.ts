import { authenticate, type MiddlewareRoute } from "@medusajs/framework/http"
import { privateBody } from "../../tender/private-body"

const SCHEDULES = "/store/first-data/schedules"

export const storeMiddlewares: MiddlewareRoute[] = [
  ...privateBody("/store/first-data/payment-collections/:id/pay"),
  { matcher: SCHEDULES, middlewares: [authenticate("customer", ["session", "bearer"])] },
  ...privateBody(`${SCHEDULES}/:id/cancel`),
  ...privateBody(`${SCHEDULES}/:id/card`),
  ...privateBody(`${SCHEDULES}/:id/quote`),
  ...privateBody(`${SCHEDULES}/:id/address`),
]

import type { MiddlewareRoute } from "@medusajs/framework/http"
import { privateBody } from "../../tender/private-body"
import { permit } from "./permit"

const BASE = "/admin/first-data"

/** The routes through which an admin moves money, or says what became of it. */
export const moneyMiddlewares: MiddlewareRoute[] = [
  ...privateBody(`${BASE}/orders/:id/payments`),
  ...privateBody(`${BASE}/schedules/:id`),
  ...privateBody(`${BASE}/schedules/:id/cancel`),

  permit("GET", `${BASE}/attention`, "payment:read"),
  // An answer can capture or refund. This also covers attention/check.
  permit("POST", `${BASE}/attention/:id`, "payment:update", "capture:create", "refund:create"),
  permit("GET", `${BASE}/orders/:id/payments`, "payment:read"),
  permit("POST", `${BASE}/orders/:id/payments`, "payment:create"),
  permit("GET", `${BASE}/orders/:id/check-consent`, "payment:read"),
  permit("GET", `${BASE}/checks/:id`, "payment:read"),
  permit("POST", `${BASE}/checks/:id/return`, "payment:update"),
  permit("GET", `${BASE}/plans`, "product_variant:read"),
  permit("POST", `${BASE}/plans/:id`, "product_variant:update"),
  permit("DELETE", `${BASE}/plans/:id`, "product_variant:update"),
  permit("GET", `${BASE}/schedules`, "payment:read"),
  permit("GET", `${BASE}/schedules/:id`, "payment:read"),
  permit("POST", `${BASE}/schedules/:id`, "payment:update"),
  permit("POST", `${BASE}/schedules/:id/cancel`, "payment:update"),
  permit("GET", `${BASE}/installments`, "payment:read"),
  permit("POST", `${BASE}/installments`, "payment:update", "order:create"),
  permit("POST", `${BASE}/installments/:id/take-back`, "payment:update", "order:update"),
  permit("POST", `${BASE}/transactions/:id/take-back`, "payment:update", "order:update"),
]

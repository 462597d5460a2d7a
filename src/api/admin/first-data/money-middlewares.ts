import { authorize, type MiddlewareRoute } from "@medusajs/framework/http"
import { privateBody } from "../../tender/private-body"

type Policy = Parameters<typeof authorize>[0]

const READ_PAYMENTS: Policy = { resource: "payment", operation: "read" }
const UPDATE_PAYMENTS: Policy = { resource: "payment", operation: "update" }
const UPDATE_VARIANTS: Policy = { resource: "product_variant", operation: "update" }

const ROUTES: [method: "GET" | "POST" | "DELETE", path: string, Policy][] = [
  ["GET", "attention", READ_PAYMENTS],
  // An answer can capture or refund. This also covers attention/check.
  [
    "POST",
    "attention/:id",
    [
      UPDATE_PAYMENTS,
      { resource: "capture", operation: "create" },
      { resource: "refund", operation: "create" },
    ],
  ],
  ["GET", "orders/:id/payments", READ_PAYMENTS],
  ["POST", "orders/:id/payments", { resource: "payment", operation: "create" }],
  ["GET", "orders/:id/check-consent", READ_PAYMENTS],
  ["GET", "checks/:id", READ_PAYMENTS],
  ["POST", "checks/:id/return", UPDATE_PAYMENTS],
  ["GET", "plans", { resource: "product_variant", operation: "read" }],
  ["POST", "plans/:id", UPDATE_VARIANTS],
  ["DELETE", "plans/:id", UPDATE_VARIANTS],
  ["GET", "schedules", READ_PAYMENTS],
  ["GET", "schedules/:id", READ_PAYMENTS],
  ["POST", "schedules/:id", UPDATE_PAYMENTS],
  ["POST", "schedules/:id/cancel", UPDATE_PAYMENTS],
  ["GET", "installments", READ_PAYMENTS],
  ["POST", "installments", [UPDATE_PAYMENTS, { resource: "order", operation: "create" }]],
]

const BASE = "/admin/first-data"

/** The routes through which an admin moves money, or says what became of it. */
export const moneyMiddlewares: MiddlewareRoute[] = [
  ...["orders/:id/payments", "schedules/:id", "schedules/:id/cancel"].flatMap((path) =>
    privateBody(`${BASE}/${path}`),
  ),
  ...ROUTES.map(([method, path, policy]) => ({
    matcher: `${BASE}/${path}`,
    methods: [method],
    middlewares: [authorize(policy)],
  })),
]

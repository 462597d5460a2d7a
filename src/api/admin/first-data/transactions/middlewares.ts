import type { MiddlewareRoute } from "@medusajs/framework/http"
import { permit } from "../permit"

export const transactionsMiddlewares: MiddlewareRoute[] = ["", "/export", "/volume"].map((path) =>
  permit("GET", `/admin/first-data/transactions${path}`, "payment:read"),
)

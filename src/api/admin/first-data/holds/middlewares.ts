import type { MiddlewareRoute } from "@medusajs/framework/http"
import { permit } from "../permit"

export const holdsMiddlewares: MiddlewareRoute[] = [
  permit("GET", "/admin/first-data/holds", "order:read", "payment:read"),
  permit("POST", "/admin/first-data/holds/:id/capture", "capture:create", "order:update"),
]

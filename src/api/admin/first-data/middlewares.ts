import type { MiddlewareRoute } from "@medusajs/framework/http"
import { settingsMiddlewares } from "./settings/middlewares"
import { transactionsMiddlewares } from "./transactions/middlewares"

export const panelMiddlewares: MiddlewareRoute[] = [
  ...settingsMiddlewares,
  ...transactionsMiddlewares,
]

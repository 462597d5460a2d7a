import type { MiddlewareRoute } from "@medusajs/framework/http"
import { checklistMiddlewares } from "./checklist/middlewares"
import { holdsMiddlewares } from "./holds/middlewares"
import { permit } from "./permit"
import { reportsMiddlewares } from "./reports/middlewares"
import { ruleFilesMiddlewares } from "./rule-files/middlewares"
import { settingsMiddlewares } from "./settings/middlewares"
import { transactionsMiddlewares } from "./transactions/middlewares"

export const panelMiddlewares: MiddlewareRoute[] = [
  ...settingsMiddlewares,
  ...checklistMiddlewares,
  ...ruleFilesMiddlewares,
  ...reportsMiddlewares,
  ...transactionsMiddlewares,
  ...holdsMiddlewares,
  permit("GET", "/admin/first-data/orders/:id", "order:read", "payment:read"),
]

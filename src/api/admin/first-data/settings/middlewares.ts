import type { MiddlewareRoute } from "@medusajs/framework/http"
import { privateBodyUpTo } from "../../../tender/private-body"
import { permit } from "../permit"

const SETTINGS = "/admin/first-data/settings"
const NOTICES = "/admin/first-data/notices"

export const settingsMiddlewares: MiddlewareRoute[] = [
  // The body may hold a private key, which a parser's error must not quote.
  ...privateBodyUpTo("1mb", SETTINGS),
  permit("GET", SETTINGS, "store:read"),
  permit("POST", SETTINGS, "store:update"),
  permit("GET", `${SETTINGS}/history`, "store:read"),
  permit("POST", `${SETTINGS}/test-connection`, "store:update"),
  permit("GET", NOTICES, "store:read"),
  permit("DELETE", `${NOTICES}/:code`, "store:update"),
]

import type { MiddlewareRoute } from "@medusajs/framework/http"
import { MAX_REPORT_MEGABYTES } from "../../../../report"
import { privateBodyUpTo } from "../../../tender/private-body"
import { permit } from "../permit"

const ROUTE = "/admin/first-data/reports"
/** Room for the file in base64, with line breaks, and for the other fields. */
const BODY_LIMIT = `${Math.ceil(MAX_REPORT_MEGABYTES * 1.4)}mb`

export const reportsMiddlewares: MiddlewareRoute[] = [
  // The file's card column may hold whole numbers.
  ...privateBodyUpTo(BODY_LIMIT, ROUTE),
  permit("GET", ROUTE, "payment:read"),
  permit("POST", ROUTE, "payment:update", "capture:create", "refund:create", "order:create"),
]

import type { MiddlewareRoute } from "@medusajs/framework/http"
import { permit } from "../permit"

/** Room for both files at their limit, escaped as JSON. */
const bodyParser = { sizeLimit: "1mb" }

export const ruleFilesMiddlewares: MiddlewareRoute[] = ["check", "try"].map((action) => ({
  ...permit("POST", `/admin/first-data/rule-files/${action}`, "store:read"),
  bodyParser,
}))

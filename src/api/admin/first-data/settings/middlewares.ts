import { authorize, type MiddlewareRoute } from "@medusajs/framework/http"
import { privateBody } from "../../../tender/private-body"

const matcher = "/admin/first-data/settings"
const resource = "store"

export const settingsMiddlewares: MiddlewareRoute[] = [
  // The body may hold a private key, which a parser's error must not quote.
  ...privateBody(matcher),
  { matcher, methods: ["GET"], middlewares: [authorize({ resource, operation: "read" })] },
  { matcher, methods: ["POST"], middlewares: [authorize({ resource, operation: "update" })] },
]

import { authorize, type MiddlewareRoute } from "@medusajs/framework/http"

export const transactionsMiddlewares: MiddlewareRoute[] = [
  {
    matcher: "/admin/first-data/transactions",
    methods: ["GET"],
    middlewares: [authorize({ resource: "payment", operation: "read" })],
  },
]

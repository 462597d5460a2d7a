/** A store's own checkout route. It tells what it saw, and can be told to complete another cart. */
export const OWN_ROUTE = {
  "src/api/middlewares.ts": `
    import { defineMiddlewares } from "@medusajs/framework/http"
    import { holdTender } from "medusa-plugin-first-data/middlewares"

    export default defineMiddlewares({ routes: [...holdTender("/store/checkout/:id")] })`,

  "src/api/store/checkout/[id]/route.ts": `
    import type { MedusaRequest, MedusaResponse } from "@medusajs/framework/http"
    import { completeCartWorkflow } from "@medusajs/medusa/core-flows"

    export async function POST(req: MedusaRequest<{ instead?: string }>, res: MedusaResponse) {
      const input = { id: req.body.instead ?? String(req.params.id) }
      const { result } = await completeCartWorkflow(req.scope).run({ input })
      res.json({ order: result, saw: req.body })
    }`,
}

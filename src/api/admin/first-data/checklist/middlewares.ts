import { authorizeIfNecessary } from "@medusajs/framework/http"
import type { MedusaRequest, MiddlewareRoute } from "@medusajs/framework/http"
import type { StepId } from "../../../../setup"
import { permit, policiesOf, type Permission } from "../permit"

const CHECKLIST = "/admin/first-data/checklist"

/** A fix needs what Medusa's own routes for the same changes need. */
const CHANGES: Partial<Record<StepId, Permission[]>> = {
  region: ["region:create", "region:update"],
  tax_region: ["tax_region:create", "tax_region:update"],
  stock_location: ["stock_location:update", "fulfillment_set:create"],
  shipping_options: ["shipping_option:create"],
}

function isAskedFor(req: MedusaRequest, step: string): boolean {
  const { steps } = (req.body ?? {}) as { steps?: unknown }
  if (req.params.step) return req.params.step === step
  return !Array.isArray(steps) || steps.includes(step)
}

export const checklistMiddlewares: MiddlewareRoute[] = [
  permit("GET", CHECKLIST, "store:read"),
  ...[CHECKLIST, `${CHECKLIST}/:step`].flatMap((matcher): MiddlewareRoute[] => [
    permit("POST", matcher, "store:update"),
    {
      matcher,
      methods: ["POST"],
      middlewares: Object.entries(CHANGES).map(([step, permissions]) =>
        authorizeIfNecessary((req) => isAskedFor(req, step), policiesOf(permissions)),
      ),
    },
  ]),
]

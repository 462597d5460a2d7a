import { authorizeIfNecessary, type MiddlewareRoute } from "@medusajs/framework/http"
import { permit, policiesOf, type Permission } from "../permit"
import type { StepId } from "./step"

const CHECKLIST = "/admin/first-data/checklist"

/** A fix needs what Medusa's own route for the same change needs. */
const CHANGES: Partial<Record<StepId, Permission[]>> = {
  region: ["region:update"],
  tax_region: ["tax_region:create", "tax_region:update"],
  stock_location: ["stock_location:update"],
  shipping_options: ["shipping_option:create"],
}

export const checklistMiddlewares: MiddlewareRoute[] = [
  permit("GET", CHECKLIST, "store:read"),
  permit("POST", `${CHECKLIST}/:step`, "store:update"),
  {
    matcher: `${CHECKLIST}/:step`,
    methods: ["POST"],
    middlewares: Object.entries(CHANGES).map(([step, permissions]) =>
      authorizeIfNecessary((req) => req.params.step === step, policiesOf(permissions)),
    ),
  },
]

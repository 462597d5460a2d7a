import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { ENVIRONMENTS, GATEWAYS } from "../../../../../modules/first-data/settings/schema"
import { cardDestinationOf } from "../../../../../modules/first-data/settings/store"
import { servicesOf } from "../../../../../payments/medusa"
import { withFieldProblems } from "../../../../input/field-problems"

const bodySchema = z.strictObject({
  environment: z.enum(ENVIRONMENTS).optional(),
  gateway: z.enum(GATEWAYS).optional(),
})

/** Any environment can be tested, so that production is proven before the store switches to it. */
export const POST = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const body = bodySchema.parse(req.body)
  const { settings, accounts } = servicesOf(req.scope).first_data
  const current = await settings.read()
  const environment = body.environment ?? current.environment
  const card_gateway = body.gateway ?? current.card_gateway
  // A test moves no money in any mode.
  const destination = cardDestinationOf({ ...current, environment, card_gateway, mode: "live" })
  res.json({ test: await accounts.test(destination) })
})

import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { errors } from "../../../../../errors"
import { hasGlobalGateway } from "../../../../../modules/first-data/settings/store"
import { readHostedFields } from "../../../../../payments/checkout"
import { readOrder, servicesOf } from "../../../../../payments/medusa"
import { withFieldProblems } from "../../../../input/field-problems"
import { idField } from "../../../../input/query-fields"
import { viewOrder } from "./view"

const paramsSchema = z.object({ id: idField })

export const GET = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const { id } = paramsSchema.parse(req.params)
  const services = servicesOf(req.scope)
  const order = await readOrder(services, id)
  if (!order) throw errors.notFound("order")
  const settings = await services.first_data.settings.read()
  res.json({
    ...viewOrder(order, await services.first_data.ledger.ofOrder(id), new Date()),
    clover: settings.card_gateway === "clover" ? await readHostedFields(services, settings) : null,
    has_global_gateway: hasGlobalGateway(settings),
  })
})

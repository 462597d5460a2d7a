import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { errors } from "../../../../../errors"
import { hasGlobalGateway } from "../../../../../modules/first-data/settings/store"
import { readHostedFields } from "../../../../../payments/checkout"
import { servicesOf } from "../../../../../payments/medusa"
import { readSnapshot } from "../../../../../payments/sync"
import { withFieldProblems } from "../../../../input/field-problems"
import { idField } from "../../../../input/query-fields"
import { viewOrder, type OrderView } from "./view"

const paramsSchema = z.object({ id: idField })

export const GET = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const { id } = paramsSchema.parse(req.params)
  const services = servicesOf(req.scope)
  const snapshot = await readSnapshot(services, id)
  if (!snapshot.order) throw errors.notFound("order")
  const settings = await services.first_data.settings.read()
  res.json({
    ...viewOrder(snapshot),
    clover: settings.card_gateway === "clover" ? await readHostedFields(services, settings) : null,
    has_global_gateway: hasGlobalGateway(settings),
  } satisfies OrderView)
})

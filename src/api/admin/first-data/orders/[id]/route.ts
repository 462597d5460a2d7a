import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { errors } from "../../../../../errors"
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
  res.json(viewOrder(order, await services.first_data.ledger.ofOrder(id), new Date()))
})

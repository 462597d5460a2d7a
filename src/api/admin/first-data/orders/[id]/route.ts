import type { AuthenticatedMedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { MedusaError } from "@medusajs/framework/utils"
import { z } from "zod"
import { readOrder } from "../../../../../payments/medusa/order"
import { servicesOf } from "../../../../../payments/services"
import { problemsOf, replyWithProblems } from "../../../../field-problems"
import { idField } from "../../../../query-fields"
import { viewOrder } from "./view"

const paramsSchema = z.object({ id: idField })

export async function GET(req: AuthenticatedMedusaRequest, res: MedusaResponse): Promise<void> {
  const params = paramsSchema.safeParse(req.params)
  if (!params.success) return replyWithProblems(res, problemsOf(params.error))
  const { id } = params.data
  const services = servicesOf(req.scope)
  const order = await readOrder(services, id)
  if (!order) throw new MedusaError(MedusaError.Types.NOT_FOUND, `There is no order ${id}.`)
  res.json(viewOrder(order, await services.first_data.ledger.ofOrder(id), new Date()))
}

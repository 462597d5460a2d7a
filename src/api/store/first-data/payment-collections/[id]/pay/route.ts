import type { MedusaRequest } from "@medusajs/framework/http"
import { payCollection } from "../../../../../../payments/checkout"
import { withFieldProblems } from "../../../../../input/field-problems"
import { readShopperPayment, takeFirstData } from "../../../../../tender/hold-tender"
import { requireTender } from "../../../../../tender/read-tender"

export const POST = withFieldProblems<MedusaRequest>(async (req, res) => {
  const request = await readShopperPayment(req, res, String(req.params.id), takeFirstData(req))
  const { method } = requireTender(request)
  const { order } = await payCollection(req.scope, request, method)

  res.json({ type: "order", order: { id: order.id, display_id: order.display_id } })
})

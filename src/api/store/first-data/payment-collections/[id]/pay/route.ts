import type { MedusaRequest } from "@medusajs/framework/http"
import { payCollection } from "../../../../../../payments/checkout"
import { withFieldProblems } from "../../../../../input/field-problems"
import { takeShopperPayment } from "../../../../../tender/hold-tender"
import { requireTender } from "../../../../../tender/read-tender"

export const POST = withFieldProblems<MedusaRequest>(async (req, res) => {
  const request = { ...takeShopperPayment(req, res), payableId: String(req.params.id) }
  const { method } = requireTender(request)
  const { order } = await payCollection(req.scope, request, method)

  res.json({ type: "order", order: { id: order.id, display_id: order.display_id } })
})

import type { MedusaRequest } from "@medusajs/framework/http"
import { collect } from "../../../../../../payments/collect"
import { withPaymentRequest } from "../../../../../../payments/payment-request"
import { servicesOf } from "../../../../../../payments/services"
import { withFieldProblems } from "../../../../../field-problems"
import { takeShopperRequest } from "../../../../../tender/hold-tender"
import { requireTender } from "../../../../../tender/read-tender"

export const POST = withFieldProblems<MedusaRequest>(async (req, res) => {
  const request = takeShopperRequest(req, res)
  const { method } = requireTender(request)
  const { order } = await withPaymentRequest(request, () =>
    collect(servicesOf(req.scope), request.payableId, method),
  )
  res.json({ type: "order", order: { id: order.id, display_id: order.display_id } })
})

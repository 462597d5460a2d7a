import type { MedusaRequestHandler } from "@medusajs/framework/http"
import { createOrUpdateOrderPaymentCollectionWorkflow } from "@medusajs/medusa/core-flows"
import { refreshConfirmedDraftOrderShippingMethodsWorkflow } from "@medusajs/medusa/core-flows"
import { messageOf } from "../../errors"
import { readOne } from "../../framework"
import { holdReply } from "../../internals"
import { quotesOf, taxServicesOf, type TaxServices } from "../../quotes"

/** Medusa prices a draft's shipping again when an edit changes its items, and not its codes. */
export const repriceForDiscounts: MedusaRequestHandler = async (req, res, next) => {
  const services = taxServicesOf(req.scope)
  const order_id = String(req.params.id)
  if (!(await quotesOf(services).countsDiscounts())) return next()
  if (!(await changesCodes(services, order_id))) return next()
  const reply = await holdReply(res, next)
  try {
    if (res.statusCode >= 400) return
    const input = { order_id }
    await refreshConfirmedDraftOrderShippingMethodsWorkflow(req.scope).run({ input })
    await createOrUpdateOrderPaymentCollectionWorkflow(req.scope).run({ input })
    const draft_order_preview = await services.order.previewOrderChange(order_id)
    Object.assign(reply.body ?? {}, { draft_order_preview })
  } catch (error) {
    services.logger.warn(
      `First Data could not reprice the shipping of ${order_id}: ${messageOf(error)}`,
    )
  } finally {
    reply.send()
  }
}

async function changesCodes(services: TaxServices, order_id: string): Promise<boolean> {
  type Change = { actions: { action: string }[] }
  const filter = { order_id, status: ["pending", "requested"] }
  const change = await readOne<Change>(services, "order_change", ["actions.action"], filter)
  return change?.actions.some(({ action }) => action.startsWith("PROMOTION_")) ?? false
}

import type { MedusaRequestHandler } from "@medusajs/framework/http"
import { errors } from "../../errors"
import { readOne } from "../../framework"
import { paymentRequestFor } from "../../payments/medusa"
import { reversed, taxServicesOf, TOTAL_CHANGED } from "../../quotes"
import { checkCartTax, finishTax, writeTax } from "../../workflows/update-tax"
import { holdReply } from "../../internals"

// Each of these runs before the step that sells something.

export const checkCart: MedusaRequestHandler = async (req, _res, next) => {
  const id = String(req.params.id)
  await checkCartTax(req.scope, id)
  const request = paymentRequestFor(id)
  if (request) request.isTaxChecked = true
  next()
}

export const checkDraftOrder: MedusaRequestHandler = async (req, _res, next) => {
  const id = String(req.params.id)
  const { hasNewTotal } = await finishTax(req.scope, { entity: "order", id, before: "conversion" })
  if (hasNewTotal) throw errors.quoteFailed(TOTAL_CHANGED)
  next()
}

/** Tax lines have no versions, so the order's own shipping is changed only now, and back on failure. */
export const checkOrderEdit: MedusaRequestHandler = async (req, res, next) => {
  const subject = { entity: "order", id: String(req.params.id), before: "edit" } as const
  const { changes } = await finishTax(req.scope, subject)
  const reply = await holdReply(res, next)
  // The reply has to leave even if this fails. The order's next edit weights its shipping again.
  if (res.statusCode >= 400) await writeTax(req.scope, subject, reversed(changes)).catch(() => {})
  reply.send()
}

export function checkOrderOf(entity: "order_claim" | "order_exchange"): MedusaRequestHandler {
  return async (req, _res, next) => {
    const filter = { id: req.params.id }
    const row = await readOne<{ order_id: string }>(
      taxServicesOf(req.scope),
      entity,
      ["order_id"],
      filter,
    )
    if (row) await finishTax(req.scope, { entity: "order", id: row.order_id })
    next()
  }
}

import type { MedusaRequestHandler } from "@medusajs/framework/http"
import { messageOf } from "../../errors"
import { holdReply } from "../../internals"
import { listReaddressed } from "../../payments/sync"
import { taxServicesOf } from "../../quotes"

/** Before the reply, so that the order's page has the entry by the time it is drawn again. */
export const listIfReaddressed: MedusaRequestHandler = async (req, res, next) => {
  const id = String(req.params.id)
  const reply = await holdReply(res, next)
  try {
    if (res.statusCode < 400) await listReaddressed(req.scope, id)
  } catch (error) {
    const { logger } = taxServicesOf(req.scope)
    logger.error(`First Data could not check the tax of ${id}: ${messageOf(error)}`)
  }
  reply.send()
}

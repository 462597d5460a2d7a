import type { MedusaNextFunction, MedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { isProduction } from "@medusajs/framework/utils"
import { refused } from "../../framework"
import { prepareCompletion } from "../../payments/checkout"
import { servicesOf, withPaymentRequest } from "../../payments/medusa"
import type { Payer, PaymentRequest } from "../../payments/rules"
import { withFieldProblems } from "../input/field-problems"
import { holdReply } from "../order-routes/held-reply"
import { clientAddress } from "./client-address"
import { fieldsOf, readPaymentFields, type Fields } from "./read-tender"

let hasWarnedOfProxy = false

/** Takes `first_data` out of the body, where later middlewares and error reporters would find it. */
export function takeFirstData(req: MedusaRequest): Fields {
  const isFields = typeof req.body === "object" && req.body !== null
  const { first_data, ...rest } = (isFields ? req.body : {}) as Fields
  req.body = rest
  const fields = fieldsOf(first_data ?? {}, "first_data")
  if ((fields.card ?? fields.check) != null && isProduction() && !req.secure) {
    throw refused(
      "Card and bank details are accepted over HTTPS only. If a proxy ends TLS, it must send X-Forwarded-Proto.",
      "https_required",
    )
  }
  return fields
}

export function shopperOf(req: MedusaRequest): Payer {
  const { first_data, logger } = servicesOf(req.scope)
  if (!first_data.trustedProxies && req.headers["x-forwarded-for"] && !hasWarnedOfProxy) {
    hasWarnedOfProxy = true
    logger.warn(
      "A payment came with X-Forwarded-For, which First Data ignores. If Medusa is behind a proxy, set the trustedProxies option, or all shoppers share one limit on failed attempts.",
    )
  }
  return { type: "shopper", ...clientAddress(req, first_data.trustedProxies) }
}

/** A shopper's payment for the cart or collection in the path. Throws a FieldError. */
export function takeShopperRequest(req: MedusaRequest): PaymentRequest {
  const fields = readPaymentFields(takeFirstData(req))
  return { ...fields, payableId: String(req.params.id), payer: shopperOf(req), origin: "eci" }
}

/** Holds the tender while Medusa's own route completes the cart. */
export async function holdCartTender(
  req: MedusaRequest,
  res: MedusaResponse,
  next: MedusaNextFunction,
): Promise<void> {
  if (req.method !== "POST") return next()
  await withFieldProblems(async () => {
    const request = await prepareCompletion(req.scope, takeShopperRequest(req))
    const reply = await withPaymentRequest(servicesOf(req.scope), request, () =>
      holdReply(res, next),
    )
    reply.send()
  })(req, res)
}

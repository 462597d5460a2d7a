import type { MedusaNextFunction, MedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { isProduction } from "@medusajs/framework/utils"
import { FieldError } from "../../modules/first-data/errors"
import { refused } from "../../payments/errors"
import { withPaymentRequest, type PaymentRequest } from "../../payments/payment-request"
import { prepareCompletion } from "../../payments/prepare-completion"
import { servicesOf } from "../../payments/services"
import { replyWithProblems } from "../field-problems"
import { clientAddress } from "./client-address"
import { readPaymentFields } from "./read-tender"

type Middleware = (
  req: MedusaRequest,
  res: MedusaResponse,
  next: MedusaNextFunction,
) => Promise<void>

/** Builds the request from `first_data`, which is no longer in the body. Throws a FieldError. */
export type RequestReader = (req: MedusaRequest, firstData: unknown) => PaymentRequest

let hasWarnedOfProxy = false

export const readShopperRequest: RequestReader = (req, firstData) => {
  const { first_data, logger } = servicesOf(req.scope)
  const fields = readPaymentFields(firstData)
  if (
    fields.tender &&
    !first_data.trustedProxies &&
    req.headers["x-forwarded-for"] &&
    !hasWarnedOfProxy
  ) {
    hasWarnedOfProxy = true
    logger.warn(
      "A payment came with X-Forwarded-For, which First Data ignores. If Medusa is behind a proxy, set the trustedProxies option, or all shoppers share one limit on failed attempts.",
    )
  }
  return {
    ...fields,
    payableId: String(req.params.id),
    payer: { type: "shopper", ...clientAddress(req, first_data.trustedProxies) },
    origin: "eci",
  }
}

/** Takes the tender out of the body, and holds it for the rest of this request and no longer. */
export function holdTender(
  read: RequestReader,
  before?: (req: MedusaRequest, request: PaymentRequest) => Promise<void>,
): Middleware {
  return async (req, res, next) => {
    if (req.method !== "POST") return next()
    const { first_data: firstData, ...rest } = isFields(req.body)
      ? req.body
      : ({} as Record<string, unknown>)
    req.body = rest

    let request: PaymentRequest
    try {
      request = read(req, firstData)
    } catch (error) {
      if (!(error instanceof FieldError)) throw error
      return replyWithProblems(res, [{ field: error.field, message: error.message }], error.message)
    }
    if (request.tender && isProduction() && !req.secure) {
      throw refused(
        "Card and bank details are accepted over HTTPS only. If a proxy ends TLS, it must send X-Forwarded-Proto.",
        "https_required",
      )
    }
    // Timers and sockets opened during the request keep its context alive after it.
    res.once("finish", () => (request.tender = null))
    await before?.(req, request)
    withPaymentRequest(request, next)
  }
}

function isFields(body: unknown): body is Record<string, unknown> {
  return typeof body === "object" && body !== null
}

export const holdCartTender = holdTender(readShopperRequest, (req, request) =>
  prepareCompletion(servicesOf(req.scope), request),
)

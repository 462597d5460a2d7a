import type { MedusaNextFunction, MedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { isProduction } from "@medusajs/framework/utils"
import { errors, FieldError } from "../../errors"
import { pick } from "../../framework"
import { endOf, holdReply, type HeldReply } from "../../internals"
import {
  finishCompletion,
  isLeftCharged,
  prepareCompletion,
  requireOwnCardFields,
  runCompletion,
} from "../../payments/checkout"
import { servicesOf, type Services } from "../../payments/medusa"
import type { Payer, PaymentRequest } from "../../payments/rules"
import { withFieldProblems } from "../input/field-problems"
import { clientAddress } from "./client-address"
import { explainRefusal } from "./explain-refusal"
import type { Middleware } from "./private-body"
import { fieldsOf, readPaymentFields, type Fields } from "./read-tender"

/** Takes `first_data` out of the body, where later middlewares and error reporters would find it. */
export function takeFirstData(req: MedusaRequest): Fields {
  const isFields = typeof req.body === "object" && req.body !== null
  const { first_data, ...rest } = (isFields ? req.body : {}) as Fields
  req.body = rest
  const fields = fieldsOf(first_data ?? {}, "first_data")
  if ((fields.card ?? fields.check) != null && isProduction() && !req.secure) {
    throw errors.httpsRequired()
  }
  return fields
}

export function shopperOf(req: MedusaRequest): Payer {
  const { first_data } = servicesOf(req.scope)
  if (!first_data.trustedProxies && req.headers["x-forwarded-for"]) {
    void first_data.notices.report(
      "proxy_not_trusted",
      "A payment came with X-Forwarded-For, which First Data ignores. If Medusa is behind a proxy, set the trustedProxies option, or all shoppers share one limit on failed attempts.",
    )
  }
  return { type: "shopper", ...clientAddress(req, first_data.trustedProxies) }
}

/** A shopper's payment for a cart or a payment collection. Throws a FieldError. */
export async function readShopperPayment(
  req: MedusaRequest,
  res: MedusaResponse,
  payableId: string,
  given: Fields,
): Promise<PaymentRequest> {
  if (given.card != null) await requireOwnCardFields(servicesOf(req.scope), payableId)
  const fields = readPaymentFields(given)
  // Without a tender it may be another provider's checkout, to which our limits do not apply.
  const payer = fields.tender
    ? shopperOf(req)
    : ({ type: "shopper", ip: null, network: null } as const)
  return { ...fields, payableId, payer, origin: "eci", ended: endOf(res) }
}

/** Medusa only logs that it could not undo a payment, and replies with what failed before that. */
async function admitToCharge(
  services: Services,
  cartId: string,
  { body }: HeldReply,
): Promise<void> {
  // The reply has to leave even when the database is what failed.
  if (!body || !(await isLeftCharged(services, cartId).catch(() => false))) return
  Object.assign(body, pick(errors.unconfirmed(), ["code", "message"]))
}

/** Holds the tender while the route completes the cart that `cartIdOf` names. */
export function holdTenderFor(cartIdOf: (req: MedusaRequest) => unknown): Middleware {
  return async (req: MedusaRequest, res: MedusaResponse, next: MedusaNextFunction) => {
    if (req.method !== "POST") return next()
    await withFieldProblems(async () => {
      const given = takeFirstData(req)
      const payableId = await cartIdOf(req)
      if (typeof payableId !== "string" || !payableId) {
        if (given.card ?? given.check ?? given.token)
          throw new FieldError("cart_id", "Name the cart to pay for.")
        // The matcher also covers the routes below it, which may have no cart.
        return next()
      }
      const payment = await readShopperPayment(req, res, payableId, given)
      const request = await prepareCompletion(req.scope, payment)
      const services = servicesOf(req.scope)
      const reply = await runCompletion(req.scope, request, () => holdReply(res, next))
      if (request.tender && res.statusCode >= 400) await admitToCharge(services, payableId, reply)
      if (res.statusCode >= 400) await explainRefusal(req.scope, request, res, reply)
      if (res.statusCode < 400) await finishCompletion(req.scope, request)
      reply.send()
    })(req, res)
  }
}

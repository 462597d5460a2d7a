import type { MedusaRequest } from "@medusajs/framework/http"
import { readCheckout } from "../../../../payments/checkout"
import { servicesOf } from "../../../../payments/medusa"
import { checkConsent, requireDollars, withDetails } from "../../../../payments/rules"
import { withFieldProblems } from "../../../input/field-problems"
import { readPayerDetails } from "../../../tender/read-payer"
import { fieldsOf } from "../../../tender/read-tender"
import { checkoutIdOf } from "../checkout-id"

export const GET = withFieldProblems<MedusaRequest>(async (req, res) => {
  const services = servicesOf(req.scope)
  const { billing } = fieldsOf(req.body ?? {}, "body")
  const given = readPayerDetails(fieldsOf(billing ?? {}, "billing"))
  const checkout = await readCheckout(services, checkoutIdOf(req.query))
  requireDollars(checkout.purchase.currency_code)
  const settings = await services.first_data.settings.read()
  const purchase = withDetails(checkout.purchase, given)
  const consent = checkConsent({ ...checkout, purchase, origin: "eci", now: new Date() }, settings)
  res.set("Cache-Control", "no-store").json({ consent })
})

/** For a payer whose details the cart lacks. They do not belong in a URL, which is logged. */
export const POST = GET

import type { MedusaRequest } from "@medusajs/framework/http"
import { readCheckout } from "../../../../payments/checkout"
import { servicesOf } from "../../../../payments/medusa"
import { checkConsent, requireDollars } from "../../../../payments/rules"
import { withFieldProblems } from "../../../input/field-problems"
import { checkoutIdOf } from "../checkout-id"

export const GET = withFieldProblems<MedusaRequest>(async (req, res) => {
  const services = servicesOf(req.scope)
  const checkout = await readCheckout(services, checkoutIdOf(req.query))
  requireDollars(checkout.purchase.currency_code)
  const settings = await services.first_data.settings.read()
  const consent = checkConsent({ ...checkout, origin: "eci", now: new Date() }, settings)
  res.set("Cache-Control", "no-store").json({ consent })
})

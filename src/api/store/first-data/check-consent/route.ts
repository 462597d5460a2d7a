import type { MedusaRequest } from "@medusajs/framework/http"
import { requireDollars } from "../../../../payments/authorize"
import { readCheckout } from "../../../../payments/checkout-state"
import { checkConsent } from "../../../../payments/rules/consent"
import { servicesOf } from "../../../../payments/services"
import { withFieldProblems } from "../../../field-problems"
import { checkoutIdOf } from "../checkout-id"

export const GET = withFieldProblems<MedusaRequest>(async (req, res) => {
  const services = servicesOf(req.scope)
  const checkout = await readCheckout(services, checkoutIdOf(req.query))
  requireDollars(checkout.purchase.currency_code)
  const settings = await services.first_data.settings.read()
  const consent = checkConsent({ ...checkout, origin: "eci", now: new Date() }, settings)
  res.set("Cache-Control", "no-store").json({ consent })
})

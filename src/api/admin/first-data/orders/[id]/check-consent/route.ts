import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { readPurchase } from "../../../../../../payments/medusa/purchase"
import { checkConsent } from "../../../../../../payments/rules/consent"
import { servicesOf } from "../../../../../../payments/services"
import { readDue } from "../../../../../../payments/take-payment"
import { withFieldProblems } from "../../../../../field-problems"
import { channelField, originOf } from "../channel"

const querySchema = z.strictObject({ channel: channelField })

/** The words to read out on the phone, or to have signed. */
export const GET = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const services = servicesOf(req.scope)
  const { origin } = originOf(querySchema.parse(req.query).channel, "check")
  const due = await readDue(services, String(req.params.id))
  const purchase = await readPurchase(services, "order", due.order.id)
  const settings = await services.first_data.settings.read()
  res.json({ consent: checkConsent({ ...due, purchase, origin, now: new Date() }, settings) })
})

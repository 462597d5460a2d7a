import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { readDue } from "../../../../../../payments/checkout"
import { readPurchase, servicesOf } from "../../../../../../payments/medusa"
import { checkConsent, originOf } from "../../../../../../payments/rules"
import { withFieldProblems } from "../../../../../input/field-problems"
import { channelField } from "../channel"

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

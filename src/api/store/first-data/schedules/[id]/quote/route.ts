import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { dollars } from "../../../../../../money"
import { quoteMove } from "../../../../../../payments/subscriptions"
import { addressField } from "../../../../../input/address-field"
import { withFieldProblems } from "../../../../../input/field-problems"
import { ownSubscriptionId } from "../../change-own"

const bodySchema = z.strictObject({ shipping_address: addressField })

/** A POST keeps the address out of access logs. It changes nothing. */
export const POST = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const id = await ownSubscriptionId(req)
  const { shipping_address } = bodySchema.parse(req.body)
  res.json({ quote: { amount: dollars(await quoteMove(req.scope, id, shipping_address)) } })
})

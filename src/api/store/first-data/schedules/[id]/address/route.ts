import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { servicesOf } from "../../../../../../payments/medusa"
import { moveSubscription } from "../../../../../../payments/subscriptions"
import { withOrder } from "../../../../../../payments/sync"
import { addressField } from "../../../../../input/address-field"
import { amountField } from "../../../../../input/body-fields"
import { withFieldProblems } from "../../../../../input/field-problems"
import { takeCardAgain } from "../../../../../tender/card-again"
import { shopperOf } from "../../../../../tender/hold-tender"
import { readCustomerView } from "../../../../../views/subscriptions"
import { linkedSubscriptionId } from "../../authenticate"
import { ownSubscriptionId } from "../../change-own"

const bodySchema = z.strictObject({
  shipping_address: addressField,
  expected_amount: amountField.optional(),
})

/** Answers 202 while the new amount waits for the merchant. */
export const POST = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const again = takeCardAgain(req)
  const id = await ownSubscriptionId(req)
  const { shipping_address: address, expected_amount: expected } = bodySchema.parse(req.body)
  // A mail can be forwarded, so whoever redirects the goods by its link has to pay for them.
  const needsCard = linkedSubscriptionId(req) !== undefined
  const move = { address, expected, ...again, needsCard, payer: shopperOf(req) }
  await withOrder(req.scope, id, () => moveSubscription(req.scope, id, move))
  const subscription = await readCustomerView(servicesOf(req.scope), id)
  res.status(subscription.request?.amount ? 202 : 200).json({ schedule: subscription })
})

import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { addressField } from "../../../../../input/address-field"
import { withFieldProblems } from "../../../../../input/field-problems"
import { takeFirstData } from "../../../../../tender/hold-tender"
import { readCard } from "../../../../../tender/read-tender"
import { changeOwnSubscription } from "../../change-own"

const bodySchema = z.object({ billing_address: addressField.nullish() })

export const POST = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const card = readCard(takeFirstData(req).card)
  const billing = bodySchema.parse(req.body).billing_address ?? undefined
  await changeOwnSubscription(req, res, { action: "modify", card, billing })
})

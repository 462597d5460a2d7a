import type { AuthenticatedMedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { z } from "zod"
import { FieldError } from "../../../../../errors"
import { servicesOf } from "../../../../../payments/medusa"
import { addressField } from "../../../../input/address-field"
import { amountField, intervalField } from "../../../../input/body-fields"
import { withFieldProblems } from "../../../../input/field-problems"
import { takeCardAgain } from "../../../../tender/card-again"
import { changeAsAdmin } from "../change"
import { readAdminView } from "../view"

const bodySchema = z.strictObject({
  amount: amountField.optional(),
  every: intervalField.optional(),
  billing_address: addressField.optional(),
})

export async function GET(req: AuthenticatedMedusaRequest, res: MedusaResponse): Promise<void> {
  res.json({ schedule: await readAdminView(servicesOf(req.scope), String(req.params.id)) })
}

export const POST = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const again = takeCardAgain(req)
  const { amount, every, billing_address: billing } = bodySchema.parse(req.body)
  if (!amount && !every && !again.card)
    throw new FieldError("amount", "Give an amount, an interval or a card.")
  if (billing && !again.card) throw new FieldError("billing_address", "Give this with its card.")
  await changeAsAdmin(req, res, {
    action: "modify",
    amount_cents: amount,
    every,
    billing,
    ...again,
  })
})

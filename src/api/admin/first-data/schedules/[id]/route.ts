import type { AuthenticatedMedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { z } from "zod"
import { FieldError } from "../../../../../modules/first-data/errors"
import { servicesOf } from "../../../../../payments/medusa"
import { amountField, intervalField } from "../../../../input/body-fields"
import { withFieldProblems } from "../../../../input/field-problems"
import { readView } from "../../../../views/recurring"
import { takeCardAgain } from "../../../../tender/card-again"
import { changeAsAdmin } from "../change"
import { viewForAdmin } from "../view"

const bodySchema = z.strictObject({
  amount: amountField.optional(),
  every: intervalField.optional(),
})

export async function GET(req: AuthenticatedMedusaRequest, res: MedusaResponse): Promise<void> {
  res.json({ schedule: await readView(servicesOf(req.scope), String(req.params.id), viewForAdmin) })
}

export const POST = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const again = takeCardAgain(req)
  const { amount, every } = bodySchema.parse(req.body)
  if (!amount && !every && !again.card)
    throw new FieldError("amount", "Give an amount, an interval or a card.")
  await changeAsAdmin(req, res, { action: "modify", amount_cents: amount, every, ...again })
})

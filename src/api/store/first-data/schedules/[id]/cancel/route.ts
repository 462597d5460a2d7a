import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { withFieldProblems } from "../../../../../input/field-problems"
import { takeCardAgain } from "../../../../../tender/card-again"
import { changeOwnSubscription } from "../../change-own"

export const POST = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  await changeOwnSubscription(req, res, { action: "cancel", ...takeCardAgain(req) })
})

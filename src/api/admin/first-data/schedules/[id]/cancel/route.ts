import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { withFieldProblems } from "../../../../../input/field-problems"
import { takeCardAgain } from "../../../../../tender/card-again"
import { changeAsAdmin } from "../../change"

export const POST = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  await changeAsAdmin(req, res, { action: "cancel", ...takeCardAgain(req) })
})

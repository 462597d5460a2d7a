import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { withFieldProblems } from "../../../../../input/field-problems"
import { takeFirstData } from "../../../../../tender/hold-tender"
import { readCard } from "../../../../../tender/read-tender"
import { changeOwnSchedule } from "../../change-own"

export const POST = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  await changeOwnSchedule(req, res, { action: "modify", card: readCard(takeFirstData(req).card) })
})

import type { AuthenticatedMedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { MedusaError } from "@medusajs/framework/utils"
import { errors } from "../../../../errors"
import { settingsChangeSchema } from "../../../../modules/first-data/settings/schema"
import { servicesOf } from "../../../../payments/medusa"
import { withFieldProblems } from "../../../input/field-problems"
import { viewSettings } from "./view"

export async function GET(req: AuthenticatedMedusaRequest, res: MedusaResponse): Promise<void> {
  res.json(await viewSettings(servicesOf(req.scope).first_data))
}

/** No workflow: its input, with the private key, would pass through the workflow engine. */
export const POST = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const { first_data } = servicesOf(req.scope)
  const change = settingsChangeSchema.parse(req.body)
  try {
    await first_data.settings.save(change, req.auth_context.actor_id)
  } catch (error) {
    const { code, status } = errors.staleSettings
    if (!MedusaError.isMedusaError(error) || error.code !== code) throw error
    // Medusa's error handler would replace the message of a conflict.
    res.status(status).json({ type: MedusaError.Types.CONFLICT, code, message: error.message })
    return
  }
  await first_data.subscriptions.repriceSoon()
  res.json(await viewSettings(first_data))
})

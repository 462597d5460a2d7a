import type { AuthenticatedMedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { FieldError } from "../../../../modules/first-data/errors"
import { settingsChangeSchema } from "../../../../modules/first-data/settings/schema"
import { StaleSettingsError } from "../../../../modules/first-data/settings/store"
import { servicesOf } from "../../../../payments/services"
import { problemsOf, replyWithProblems } from "../../../field-problems"
import { viewSettings } from "./view"

export async function GET(req: AuthenticatedMedusaRequest, res: MedusaResponse): Promise<void> {
  res.json(await viewSettings(servicesOf(req.scope).first_data))
}

/** No workflow: its input, with the private key, would pass through the workflow engine. */
export async function POST(req: AuthenticatedMedusaRequest, res: MedusaResponse): Promise<void> {
  const { first_data } = servicesOf(req.scope)
  const change = settingsChangeSchema.safeParse(req.body)
  if (!change.success) return replyWithProblems(res, problemsOf(change.error))
  try {
    await first_data.settings.save(change.data, req.auth_context.actor_id)
  } catch (error) {
    if (error instanceof FieldError) {
      return replyWithProblems(res, [{ field: error.field, message: error.message }])
    }
    if (!(error instanceof StaleSettingsError)) throw error
    // Medusa's error handler would replace the message of a conflict.
    res.status(409).json({ type: error.type, code: "stale_settings", message: error.message })
    return
  }
  res.json(await viewSettings(first_data))
}

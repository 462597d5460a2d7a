import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import type { SettingsChangeRow } from "../../../../../modules/first-data/models/settings-change"
import { readAll } from "../../../../../framework"
import { servicesOf } from "../../../../../payments/medusa"
import { withFieldProblems } from "../../../../input/field-problems"
import { pagingFields } from "../../../../input/query-fields"

export type ChangeView = Pick<
  SettingsChangeRow,
  "version" | "created_at" | "actor_id" | "changes"
> & {
  /** Null for an API key, or a user who has been deleted. */
  actor_email: string | null
}

const querySchema = z.strictObject(pagingFields)

export const GET = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const { limit, offset } = querySchema.parse(req.query)
  const services = servicesOf(req.scope)
  const { settings } = services.first_data

  const rows = await settings.history(limit, offset)
  const users = await readAll<{ id: string; email: string }>(services, "user", ["id", "email"], {
    id: rows.map((row) => row.actor_id),
  })
  const history = rows.map(({ version, created_at, actor_id, changes }): ChangeView => {
    const actor_email = users.find(({ id }) => id === actor_id)?.email ?? null
    return { version, created_at, actor_id, actor_email, changes }
  })
  // Every version is one entry.
  res.json({ history, count: (await settings.read()).version, limit, offset })
})

import type { AuthenticatedMedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { servicesOf } from "../../../../../payments/medusa"
import { runScheduledCheck } from "../../../../../payments/sync"

/** Runs the scheduled check now, and answers with the number of open entries. */
export async function POST(req: AuthenticatedMedusaRequest, res: MedusaResponse): Promise<void> {
  await runScheduledCheck(req.scope)
  const { attention } = servicesOf(req.scope).first_data
  const { count } = await attention.list({ status: ["open"], limit: 1, offset: 0 })
  res.json({ count })
}

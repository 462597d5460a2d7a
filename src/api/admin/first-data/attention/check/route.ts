import type { AuthenticatedMedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { sweep } from "../../../../../payments/attention/sweep"
import { servicesOf } from "../../../../../payments/services"

/** Runs the scheduled check now, and answers with the number of open entries. */
export async function POST(req: AuthenticatedMedusaRequest, res: MedusaResponse): Promise<void> {
  await sweep(req.scope)
  const { attention } = servicesOf(req.scope).first_data
  const { count } = await attention.list({ status: ["open"], limit: 1, offset: 0 })
  res.json({ count })
}

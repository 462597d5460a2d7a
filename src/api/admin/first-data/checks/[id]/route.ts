import type { AuthenticatedMedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { errors } from "../../../../../errors"
import { servicesOf } from "../../../../../payments/medusa"
import { viewTransaction, type TransactionView } from "../../transactions/view"

/** The proof of a debit's authorization: its words, with the time, address and last four. */
export type CheckView = TransactionView & { consent_text: string }

/** `id` is the ledger row of the check's Sale. */
export async function GET(req: AuthenticatedMedusaRequest, res: MedusaResponse): Promise<void> {
  const row = await servicesOf(req.scope).first_data.ledger.find(String(req.params.id))
  if (!row?.consent_text) throw errors.notFound("check")
  const check: CheckView = { ...viewTransaction(row), consent_text: row.consent_text }
  res.json({ check })
}

import type { MedusaNextFunction, MedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { holdReply, type HeldReply } from "../../internals"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { money } from "../../money"
import type { Precondition } from "../../payments/follow-ups"
import { servicesOf } from "../../payments/medusa"
import { OPERATION_NAMES } from "../../payments/rules"
import { withOrder } from "../../payments/sync"

/**
 * Runs one of Medusa's routes on an order that has our money: alone, and with a sync before the
 * reply, since many of them emit no event.
 */
export async function guardOrder(
  req: MedusaRequest,
  res: MedusaResponse,
  next: MedusaNextFunction,
  id: string,
  refuseFirst?: Precondition,
): Promise<HeldReply> {
  const services = servicesOf(req.scope)
  async function runRoute(): Promise<HeldReply> {
    await refuseFirst?.(services, id, req)
    const startedAt = new Date()
    const reply = await holdReply(res, next)
    if (res.statusCode < 400) return reply
    // The reply has to leave even when the database is what failed.
    const rows = await services.first_data.ledger.ofOrder(id).catch(() => [])
    admitTo(
      reply,
      rows.filter(({ created_at }) => created_at >= startedAt),
    )
    return reply
  }
  return withOrder(req.scope, id, runRoute, { callsGateway: () => res.statusCode < 400 })
}

/** People click again after an error, so one that moved money has to say so. */
function admitTo({ body }: HeldReply, rows: Transaction[]): void {
  const made = rows
    .filter(({ outcome }) => outcome === "approved")
    .map((row) => `the ${OPERATION_NAMES[row.operation]} of ${money(row.amount_cents)}`)
  if (!body || !made.length) return
  body.message = `First Data has made ${made.join(" and ")}, so do not repeat it. Medusa then failed: ${body.message}`
}

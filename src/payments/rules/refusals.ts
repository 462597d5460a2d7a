import { errors } from "../../errors"
import type { Transaction } from "../../modules/first-data/models/transaction"
import type { Order } from "./order"

/** A canceled order takes no further change, so nothing waits for its open one. */
export function waitsForChange({ open_change, status }: Order): boolean {
  return Boolean(open_change) && status !== "canceled"
}

/** Medusa would fail on an open change only after the gateway had been called. */
export function requireNoOpenChange(order: Order | undefined): void {
  if (!order || !waitsForChange(order)) return
  throw errors.changeIsOpen(order.open_change?.change_type?.replaceAll("_", " ") ?? "change")
}

/** Throws the merchant's message unless the gateway said yes. */
export function requireApproval(row: Transaction): void {
  if (row.outcome === "approved") return
  const listed =
    row.outcome === "unknown" ? " It is listed under First Data → Needs attention." : ""
  const said = row.gateway_text ? ` The gateway said: ${row.gateway_text}` : ""
  throw errors.notApproved(row.reason ?? row.outcome, `${row.message}${listed}${said}`)
}

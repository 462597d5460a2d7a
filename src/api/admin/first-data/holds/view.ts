import { toCents } from "../../../../framework"
import type { Transaction } from "../../../../modules/first-data/models/transaction"
import { dollars } from "../../../../money"
import type { Services } from "../../../../payments/medusa"
import { daysLeftToCapture, holdsOn, isAtRisk, shipmentOf } from "../../../../payments/rules"
import type { ShipmentStatus } from "../../../../payments/rules"
import { readSnapshot } from "../../../../payments/sync"

/** Its id is that of the authorization's ledger row. Amounts are dollars, as "12.99". */
export interface HoldView extends Pick<Transaction, "id" | "created_at" | "environment" | "mode"> {
  order_id: string
  order_display_id: number
  email: string | null
  amount: string
  /** What a capture would take: as much of the hold as the order owes. */
  due: string
  days_left: number
  /** It can still be captured, but the bank may have released it. */
  at_risk: boolean
  shipment: ShipmentStatus
  flagged: boolean
}

/** Orders that are read at once. More would take the database's pool from the checkouts. */
const AT_ONCE = 4

export async function viewHolds(services: Services, rows: Transaction[]): Promise<HoldView[]> {
  const views: (HoldView | undefined)[] = []
  for (let at = 0; at < rows.length; at += AT_ONCE) {
    const some = rows.slice(at, at + AT_ONCE)
    views.push(...(await Promise.all(some.map((row) => viewHold(services, row)))))
  }
  return views.filter((view) => view !== undefined)
}

/** A hold that has lost its order or its payment is the scheduled check's to void. */
async function viewHold(services: Services, row: Transaction): Promise<HoldView | undefined> {
  const snapshot = await readSnapshot(services, row.order_id ?? "")
  const hold = holdsOn(snapshot).find(({ charge }) => charge.initial.id === row.id)
  const { order, now } = snapshot
  if (!hold || !order) return undefined
  const { id, created_at, environment, mode } = row
  return {
    id,
    created_at,
    environment,
    mode,
    order_id: order.id,
    order_display_id: order.display_id,
    email: order.email ?? null,
    amount: dollars(row.amount_cents),
    due: dollars(toCents(hold.share)),
    days_left: daysLeftToCapture(hold.charge, now),
    at_risk: isAtRisk(hold.charge, now),
    shipment: shipmentOf(order),
    flagged: row.verdict === "flag",
  }
}

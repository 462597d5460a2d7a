import type { Transaction } from "../../../../modules/first-data/models/transaction"
import type { Services } from "../../../../payments/medusa"
import { viewTransaction, type TransactionView } from "./view"

export type ListedTransaction = TransactionView & {
  /** The number by which people know the order. */
  order_display_id: number | null
}

export async function listTransactions(
  { order }: Services,
  rows: Transaction[],
): Promise<ListedTransaction[]> {
  const id = [...new Set(rows.flatMap((row) => row.order_id ?? []))]
  const orders = id.length ? await order.listOrders({ id }, { select: ["id", "display_id"] }) : []
  const numbers = new Map(orders.map((each) => [each.id, each.display_id]))
  return rows.map((row) => ({
    ...viewTransaction(row),
    order_display_id: numbers.get(row.order_id ?? "") ?? null,
  }))
}

import type { AttentionEntry } from "../../../../modules/first-data/models/attention"
import { dollars } from "../../../../money"
import type { Services } from "../../../../payments/medusa"
import { actionsOf, standsForGroup, type Action } from "../../../../payments/sync"
import { viewTransaction, type TransactionView } from "../transactions/view"

type Shown =
  | "id"
  | "kind"
  | "status"
  | "message"
  | "order_id"
  | "cart_id"
  | "created_at"
  | "closed_at"
  | "closed_by"
  | "note"

export interface AttentionView extends Pick<AttentionEntry, Shown> {
  amount: string
  actions: Action[]
  /** Set where it stands for the entries of one or more subscriptions. `?group=` lists those. */
  group: string | null
  /** What to look up in the Virtual Terminal. */
  transaction: TransactionView | null
}

export async function viewEntries(
  { first_data }: Services,
  entries: AttentionEntry[],
): Promise<AttentionView[]> {
  const rows = await first_data.ledger.byIds(entries.flatMap((entry) => entry.transaction_id ?? []))
  return entries.map((entry) => {
    const { id, kind, status, message, cart_id, created_at, closed_at, closed_by, note } = entry
    const row = rows.find((each) => each.id === entry.transaction_id)
    return {
      id,
      kind,
      status,
      message,
      cart_id,
      created_at,
      closed_at,
      closed_by,
      note,
      order_id: entry.order_id ?? row?.order_id ?? null,
      amount: dollars(entry.amount_cents),
      actions: status === "open" ? actionsOf(entry) : [],
      group: standsForGroup(entry) ? entry.group_key : null,
      transaction: row ? viewTransaction(row) : null,
    }
  })
}

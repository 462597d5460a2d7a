import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import type { AttentionEntry } from "../../../../modules/first-data/models/attention"
import { dollars } from "../../../../money"
import { servicesOf } from "../../../../payments/medusa"
import { isAtRisk } from "../../../../payments/rules"
import { actionsOf, standsForGroup, type Action } from "../../../../payments/sync"
import { mayRead } from "../permit"
import { viewTransaction, type TransactionView } from "../transactions/view"
import { readBuyers, type BuyerView } from "./buyers"
import { nextStepsOf, type NextStep } from "./next-steps"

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
  order_display_id: number | null
  /** Of the order, or of the cart where there is none. Only for a role that may read orders. */
  customer: Pick<BuyerView, "name" | "email"> | null
  actions: Action[]
  next_steps: NextStep[]
  /** Its hold can still be captured, but the bank may have released it. */
  at_risk: boolean
  /** Set where it stands for the entries of one or more subscriptions. `?group=` lists those. */
  group: string | null
  /** What to look up in the Virtual Terminal. */
  transaction: TransactionView | null
}

export async function viewEntries(
  req: AuthenticatedMedusaRequest,
  entries: AttentionEntry[],
): Promise<AttentionView[]> {
  const services = servicesOf(req.scope)
  const rowIds = entries.flatMap((entry) => entry.transaction_id ?? [])
  const rows = await services.first_data.ledger.byIds(rowIds)
  const orderIds = [...entries, ...rows].flatMap(({ order_id }) => order_id ?? [])
  const cartIds = entries.flatMap(({ order_id, cart_id }) => (!order_id && cart_id) || [])
  const [orders, carts] = await Promise.all([
    readBuyers(services, "order", orderIds),
    readBuyers(services, "cart", cartIds),
  ])
  return entries.map((entry) => {
    const { id, kind, status, message, cart_id, created_at, closed_at, closed_by, note } = entry
    const row = rows.find((each) => each.id === entry.transaction_id)
    const order_id = entry.order_id ?? row?.order_id ?? null
    const buyer = orders.get(order_id ?? "") ?? carts.get(cart_id ?? "")
    const actions = status === "open" ? actionsOf(entry, row) : []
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
      order_id,
      order_display_id: buyer?.display_id ?? null,
      customer: buyer && mayRead(req, "order") ? { name: buyer.name, email: buyer.email } : null,
      amount: dollars(entry.amount_cents),
      actions,
      next_steps: status === "open" ? nextStepsOf(entry) : [],
      at_risk: actions.includes("capture") && !!row && isAtRisk({ initial: row }, new Date()),
      group: standsForGroup(entry) ? entry.group_key : null,
      transaction: row ? viewTransaction(row) : null,
    }
  })
}

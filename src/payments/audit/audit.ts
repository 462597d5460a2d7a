import { messageOf } from "../../framework"
import { dollars } from "../../gateway"
import type { Finding } from "../../modules/first-data/attention-list"
import type { AttentionEntry } from "../../modules/first-data/models/attention"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { isGatewayAllowed, type Services } from "../medusa"
import { needsOf, rowsIn, type Books, type Needs } from "../rules"
import { accountFindings, accountSubjects } from "./account"
import { booksIdOfSubject, readBooks } from "./read-books"

/** Emitted once for each new entry of the needs-attention list. */
export const ATTENTION_EVENT = "first-data.attention.opened"

export interface AttentionEvent {
  id: string
  kind: Finding["kind"]
  message: string
  amount: string
  order_id: string | null
  cart_id: string | null
}

/** Emits the event of each new entry. */
export async function announce({ event_bus }: Services, entries: AttentionEntry[]): Promise<void> {
  for (const entry of entries) {
    const { id, kind, message, order_id, cart_id } = entry
    const amount = dollars(entry.amount_cents)
    const data: AttentionEvent = { id, kind, message, order_id, cart_id, amount }
    await event_bus.emit({ name: ATTENTION_EVENT, data })
  }
}

/** Lists what differs in an order's books, and notes when to look again. It changes nothing else. */
export async function audit(services: Services, id: string): Promise<Books & Needs> {
  const books = await readBooks(services, id)
  const needs = needsOf(books)
  const rows = rowsIn(books)
  for (const subject of accountSubjects(id, rows)) {
    needs.findings.set(subject, await accountFindings(services, subject))
  }
  for (const [subject, findings] of needs.findings) {
    await announce(services, await services.first_data.attention.sync(subject, findings))
  }
  await services.first_data.ledger.scheduleReview(rows, needs.nextLook, books.now)
  return { ...books, ...needs }
}

/** Audits after a call. It never throws: the scheduled check comes back to every new row. */
export async function auditAround(services: Services, row: Transaction): Promise<void> {
  // A repair is half done at this point, and is audited when it is over.
  if (!isGatewayAllowed(row.scope)) return
  try {
    await audit(services, await booksIdOfSubject(services, row.gateway_order_id))
  } catch (error) {
    services.logger.error(`First Data could not audit ${row.gateway_order_id}: ${messageOf(error)}`)
  }
}

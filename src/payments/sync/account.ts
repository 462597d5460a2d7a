import type { Finding } from "../../modules/first-data/attention-list"
import type { Transaction } from "../../modules/first-data/models/transaction"
import type { Services } from "../medusa"

const PREFIX = "account/"

export const refusesAccount = ({ reason }: Transaction): boolean => reason === "invalid_merchant"

/** The subjects of the accounts that these rows found refused, and `id` if it is one. */
export function accountSubjects(id: string, rows: readonly Transaction[]): Set<string> {
  const subjects = rows
    .filter(refusesAccount)
    .map((row) => `${PREFIX}${row.environment}/${row.store_number}`)
  return new Set(id.startsWith(PREFIX) ? [id, ...subjects] : subjects)
}

/** One entry however many shoppers are rejected, until a card is approved again. */
export async function accountFindings(
  { first_data }: Services,
  subject: string,
): Promise<Finding[]> {
  const [, environment, store_number = ""] = subject.split("/")
  const account = { environment: environment as Transaction["environment"], store_number }
  const refusals = await first_data.ledger.refusalsSinceApproval(account, "invalid_merchant")
  if (!refusals) return []
  const { first, last } = refusals
  const { amount_cents, order_id, cart_id } = last
  const message = `First Data answered INVALID MERCHANT for store ${store_number}. ${last.message}`
  const about = { about_id: first.id, transaction_id: last.id, order_id, cart_id }
  return [{ kind: "account_refused", message, amount_cents, ...about }]
}

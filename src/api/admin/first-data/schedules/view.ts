import type { Subscription } from "../../../../modules/first-data/models/subscription"
import type { Transaction } from "../../../../modules/first-data/models/transaction"
import type { Services } from "../../../../payments/medusa"
import { readSubscriptionSnapshot, summaryOf } from "../../../../payments/subscriptions"
import type { SubscriptionSummary } from "../../../../payments/subscriptions"
import { viewTransaction, type TransactionView } from "../transactions/view"

export interface AdminSubscriptionView
  extends
    SubscriptionSummary,
    Pick<Subscription, "cart_id" | "agreement_ip">,
    Pick<Transaction, "environment" | "store_number" | "mode"> {
  retries: number
  /** Oldest first. */
  transactions: TransactionView[]
}

export async function readAdminView(
  services: Services,
  id: string,
): Promise<AdminSubscriptionView> {
  const own = await readSubscriptionSnapshot(services, id)
  const { subscription, history } = own
  const { cart_id, agreement_ip } = subscription
  const { environment, store_number, mode, terms } = history.submit
  return {
    ...summaryOf(own),
    cart_id,
    agreement_ip,
    environment,
    store_number,
    mode,
    retries: terms.retries,
    transactions: history.rows.map(viewTransaction),
  }
}

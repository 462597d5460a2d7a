import type { Schedule } from "../../../../modules/first-data/models/schedule"
import type { Transaction } from "../../../../modules/first-data/models/transaction"
import { readScheduleBooks } from "../../../../payments/audit"
import type { Services } from "../../../../payments/medusa"
import { summaryOf, type ScheduleSummary } from "../../../../payments/rules"
import { viewTransaction, type TransactionView } from "../transactions/view"

export interface AdminScheduleView
  extends
    ScheduleSummary,
    Pick<Schedule, "cart_id" | "agreement_ip">,
    Pick<Transaction, "environment" | "store_number" | "mode"> {
  retries: number
  /** Oldest first. */
  transactions: TransactionView[]
}

export async function readAdminView(services: Services, id: string): Promise<AdminScheduleView> {
  const own = await readScheduleBooks(services, id)
  const { schedule, bill } = own
  const { cart_id, agreement_ip } = schedule
  const { environment, store_number, mode, terms } = bill.submit
  return {
    ...summaryOf(own),
    ...{ cart_id, agreement_ip, environment, store_number, mode },
    retries: terms.retries,
    transactions: bill.rows.map(viewTransaction),
  }
}

import type { Schedule } from "../../../../modules/first-data/models/schedule"
import type { Transaction } from "../../../../modules/first-data/models/transaction"
import type { Bill } from "../../../../payments/rules"
import { viewSchedule, type ScheduleView } from "../../../views/recurring"
import { viewTransaction, type TransactionView } from "../transactions/view"

export interface AdminScheduleView
  extends
    ScheduleView,
    Pick<Schedule, "cart_id" | "agreement_ip">,
    Pick<Transaction, "environment" | "store_number" | "mode"> {
  retries: number
  /** Oldest first. */
  transactions: TransactionView[]
}

export function viewForAdmin(schedule: Schedule, bill: Bill): AdminScheduleView {
  const { cart_id, agreement_ip } = schedule
  const { environment, store_number, mode, terms } = bill.submit
  return {
    ...viewSchedule(schedule, bill),
    ...{ cart_id, agreement_ip, environment, store_number, mode },
    retries: terms.retries,
    transactions: bill.rows.map(viewTransaction),
  }
}

import { addIntervals } from "../../dates"
import type { Installment } from "../../modules/first-data/models/installment"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { addTo, type Bill, type PaymentNumber } from "../../report"
import type { Services } from "../medusa"
import { duePayments, historiesOf, inForce } from "../subscriptions"
import { callOf } from "./read-charges"

const BATCH = 100

/** These schedules, with the payments that are due by a day. */
export async function readBills(
  { first_data }: Services,
  ids: string[],
  lastDay: string,
): Promise<Bill[]> {
  const { extract, reports } = first_data
  const bills: Bill[] = []
  for (let at = 0; at < ids.length; at += BATCH) {
    const some = ids.slice(at, at + BATCH)
    const rows = bySubscription(await extract.ofSubscriptions(some))
    const installments = bySubscription(await extract.installmentsOf(some))
    const numbers = bySubscription(await reports.numbersOf(some))
    for (const id of some) {
      bills.push(
        ...billOf(rows.get(id) ?? [], installments.get(id) ?? [], numbers.get(id) ?? [], lastDay),
      )
    }
  }
  return bills
}

function bySubscription<Row extends { schedule_id: string | null }>(
  rows: Row[],
): Map<string | null, Row[]> {
  const groups = new Map<string | null, Row[]>()
  for (const row of rows) addTo(groups, row.schedule_id, row)
  return groups
}

function billOf(
  rows: Transaction[],
  installments: Installment[],
  numbers: PaymentNumber[],
  lastDay: string,
): Bill[] {
  return historiesOf(rows).map((bill) => {
    const { gateway_order_id: id, order_id } = bill.submit
    const { every, retries } = inForce(bill).terms
    // The scheduled check may not have come to a payment yet.
    const due = duePayments(bill, lastDay).map((each) => ({
      ...each,
      state: "expected" as const,
      order_id: null,
    }))
    const byDate = new Map([...due, ...installments].map((each) => [each.due_date, each]))
    const payments = [...byDate.values()]
      .sort((a, b) => a.due_date.localeCompare(b.due_date))
      .map(({ due_date, amount_cents, state, order_id }, at, all) => {
        const gateway_order_id = `${id}-${due_date}`
        return {
          gateway_order_id,
          due_date,
          amount_cents,
          state,
          order_id,
          next_date: all[at + 1]?.due_date ?? addIntervals(due_date, every, 1),
          calls: rows.filter((row) => row.gateway_order_id === gateway_order_id).map(callOf),
          numbers: numbers
            .filter((each) => each.due_date === due_date)
            .map((each) => each.order_number),
        }
      })
    const cards = [...new Set(bill.rows.flatMap(({ last4 }) => last4 ?? []))]
    return { id, order_id, retries, cards, payments, calls: bill.rows.map(callOf) }
  })
}

import { addIntervals } from "../../dates"
import type { Installment } from "../../modules/first-data/models/installment"
import type { PaymentNumber } from "../../modules/first-data/models/report"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { addTo, type LedgerSubscription } from "../../report"
import type { Services } from "../medusa"
import { duePayments, historiesOf, inForce } from "../subscriptions"

const SUBSCRIPTIONS_PER_READ = 100

/** These subscriptions, with the payments that are due by a day. */
export async function readLedgerSubscriptions(
  { first_data }: Services,
  ids: string[],
  lastDay: string,
): Promise<LedgerSubscription[]> {
  const { extract, reports } = first_data
  const subscriptions: LedgerSubscription[] = []
  for (let at = 0; at < ids.length; at += SUBSCRIPTIONS_PER_READ) {
    const some = ids.slice(at, at + SUBSCRIPTIONS_PER_READ)
    const rows = bySubscription(await extract.ofSubscriptions(some))
    const installments = bySubscription(await extract.installmentsOf(some))
    const numbers = bySubscription(await reports.numbersOf(some))
    for (const id of some) {
      const [own, stored] = [rows.get(id) ?? [], installments.get(id) ?? []]
      subscriptions.push(...withInstallments(own, stored, numbers.get(id) ?? [], lastDay))
    }
  }
  return subscriptions
}

function bySubscription<Each extends Pick<Transaction, "schedule_id">>(
  all: Each[],
): Map<string | null, Each[]> {
  const groups = new Map<string | null, Each[]>()
  for (const each of all) addTo(groups, each.schedule_id, each)
  return groups
}

function withInstallments(
  rows: Transaction[],
  stored: Installment[],
  numbers: PaymentNumber[],
  lastDay: string,
): LedgerSubscription[] {
  return historiesOf(rows).map((history) => {
    const id = history.submit.gateway_order_id
    const { every, retries } = inForce(history).terms
    const expected = { schedule_id: id, state: "expected", order_id: null, note: null } as const
    const due = duePayments(history, lastDay).map((each) => ({ ...each, ...expected }))
    const byDate = new Map([...due, ...stored].map((each) => [each.due_date, each]))
    const sorted = [...byDate.values()].sort((a, b) => a.due_date.localeCompare(b.due_date))
    const installments = sorted.map((installment, at) => {
      const gateway_order_id = `${id}-${installment.due_date}`
      const own = numbers.filter(({ due_date }) => due_date === installment.due_date)
      return {
        ...installment,
        gateway_order_id,
        retries,
        next_date: sorted[at + 1]?.due_date ?? addIntervals(installment.due_date, every, 1),
        calls: rows.filter((row) => row.gateway_order_id === gateway_order_id),
        numbers: own.map(({ order_number }) => order_number),
      }
    })
    return { id, submit: history.submit, calls: history.rows, installments }
  })
}

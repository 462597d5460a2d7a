import { errors } from "../../../../errors"
import type { Installment } from "../../../../modules/first-data/models/installment"
import type { Transaction } from "../../../../modules/first-data/models/transaction"
import { dollars } from "../../../../money"
import type { Services } from "../../../../payments/medusa"
import { titleOf, versionOn } from "../../../../payments/subscriptions"

type Shown = "id" | "schedule_id" | "due_date" | "state" | "marked_by" | "marked_at" | "note"

export interface InstallmentView
  extends Pick<Installment, Shown>, Pick<Transaction, "environment" | "mode"> {
  amount: string
  /** The subscription's, on that day. */
  title: string
  /** The order that it made. Null on a paid one means that the scheduled check will try again. */
  order_id: string | null
}

export async function viewInstallments(
  { first_data }: Services,
  rows: Installment[],
): Promise<InstallmentView[]> {
  const subscriptions = await first_data.subscriptions.byIds(rows.map((row) => row.schedule_id))
  // A subscription runs where its first payment was made, whatever the settings say now.
  const initials = await first_data.ledger.byIds(subscriptions.map((each) => each.opening_id))
  return rows.map((row) => {
    const { id, schedule_id, due_date, state, marked_by, marked_at, note } = row
    const subscription = subscriptions.find((each) => each.id === schedule_id)
    const initial = initials.find((each) => each.id === subscription?.opening_id)
    if (!subscription || !initial) throw errors.notFound("subscription")
    const version = versionOn(subscription.versions, due_date)
    return {
      id,
      schedule_id,
      due_date,
      state,
      marked_by,
      marked_at,
      note,
      amount: dollars(row.amount_cents),
      title: version ? titleOf(version.contents) : subscription.title,
      environment: initial.environment,
      mode: initial.mode,
      order_id: row.ordered_at ? row.order_id : null,
    }
  })
}

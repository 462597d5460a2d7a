import { dollars } from "../../../../gateway"
import type { Installment } from "../../../../modules/first-data/models/installment"
import type { Services } from "../../../../payments/services"

type Shown = "id" | "schedule_id" | "due_date" | "state" | "marked_by" | "marked_at" | "note"

export interface InstallmentView extends Pick<Installment, Shown> {
  amount: string
  /** The schedule's. */
  title: string
  /** The order that it made. Null on a paid one means that the scheduled check will try again. */
  order_id: string | null
}

export async function viewInstallments(
  { first_data }: Services,
  rows: Installment[],
): Promise<InstallmentView[]> {
  const schedules = await first_data.schedules.byIds(rows.map((row) => row.schedule_id))
  return rows.map((row) => {
    const { id, schedule_id, due_date, state, marked_by, marked_at, note } = row
    return {
      ...{ id, schedule_id, due_date, state, marked_by, marked_at, note },
      amount: dollars(row.amount_cents),
      title: schedules.find((each) => each.id === schedule_id)?.title ?? "",
      order_id: row.ordered_at ? row.order_id : null,
    }
  })
}

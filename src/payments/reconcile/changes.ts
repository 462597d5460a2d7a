import type { MedusaContainer } from "@medusajs/framework/types"
import { REPORT_NOTE, type ReportChange } from "../../report"
import { followUpRow, readCharge } from "../calls"
import { servicesOf, type Services } from "../medusa"
import { orConflict, rowsOf } from "../rules"
import { finishInstallments, markInstallments } from "../subscriptions"
import { followAnswer, resolveUnknown, withOrder } from "../sync"

type Of<Kind> = Extract<ReportChange, { kind: Kind }>

/** Makes one change. `known` is how many ledger rows its charge had when it was decided on. */
export function makeChange(
  container: MedusaContainer,
  change: ReportChange,
  actor_id: string,
  known: number,
): Promise<void> {
  if (change.kind === "installment") return markInstallment(container, change, actor_id)
  const { gateway_order_id } = change
  return withOrder(container, gateway_order_id, () =>
    change.kind === "entry"
      ? enter(servicesOf(container), change, actor_id, known)
      : resolveUnknown(container, gateway_order_id, change.transaction_id, {
          outcome: change.outcome,
          actor_id,
          note: REPORT_NOTE,
        }),
  )
}

/** An apply that was cut off may have left changes in the ledger that Medusa does not have yet. */
export async function finishCutOff(container: MedusaContainer): Promise<void> {
  const { reports, extract } = servicesOf(container).first_data
  const since = await reports.cutOffSince()
  if (!since) return
  for (const { gateway_order_id } of await extract.notedSince(REPORT_NOTE, since)) {
    await withOrder(container, gateway_order_id, () => followAnswer(container, gateway_order_id))
  }
  await finishInstallments(container, await extract.paidWithoutOrder())
}

/** The ledger takes the row only as the next after those that were compared, so never twice. */
async function enter(
  services: Services,
  change: Of<"entry">,
  actorId: string,
  known: number,
): Promise<void> {
  const read = await readCharge(services, change.gateway_order_id)
  const charge = orConflict(read && rowsOf(read).length === known ? read : undefined)
  // A charge's rows are read in the order of this time.
  const afterTheLast = Math.max(...rowsOf(charge).map(({ created_at }) => created_at.getTime())) + 1
  const row = {
    ...followUpRow(charge, change.operation, change.amount_cents),
    reason: "virtual_terminal",
    message: "Made in the Virtual Terminal.",
    reported_time: change.reported_time,
    tdate: String(Math.floor(change.time / 1000)),
    created_at: new Date(Math.max(afterTheLast, Math.min(change.time, Date.now()))),
  }
  orConflict(await services.first_data.ledger.record(row, actorId, REPORT_NOTE))
}

async function markInstallment(
  container: MedusaContainer,
  change: Of<"installment">,
  actor_id: string,
): Promise<void> {
  const { installments, extract } = servicesOf(container).first_data
  const { schedule_id, due_date, state } = change
  await installments.expect(schedule_id, [{ due_date, amount_cents: change.amount_cents }])
  const due = (await extract.installmentsOf([schedule_id])).filter(
    (each) => each.due_date === due_date,
  )
  await markInstallments(container, {
    ids: due.map(({ id }) => id),
    state,
    excused: change.excused,
    actor_id,
    note: REPORT_NOTE,
  })
}

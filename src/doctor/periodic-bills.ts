import { DAY_MS } from "../dates"
import type { Schedule } from "../gateway"
import type { Examination } from "./examination"
import { findingOf } from "./findings"
import { ADDRESS, CARD } from "./samples"

const MONTH_MS = 30 * DAY_MS

export async function billPeriodically(exam: Examination): Promise<void> {
  const { client } = exam
  // One payment, a month from now: a bill that cannot be cancelled then does the least harm.
  const schedule: Schedule = {
    installments: 1,
    every: { count: 1, unit: "month" },
    startDate: new Date(Date.now() + MONTH_MS).toISOString().slice(0, 10),
  }
  const terms = { schedule, billing: ADDRESS, card: CARD }
  const [submitted, order] = await exam.open((order) =>
    client.periodicSubmit({ ...terms, ...order }),
  )
  if (!exam.check("Periodic Submit", submitted)) {
    // A bill whose reply was lost may exist.
    if (submitted.outcome === "unknown") await client.periodicCancel({ ...terms, ...order })
    return exam.skip(["Periodic Modify", "Periodic Cancel"], "No periodic bill.")
  }

  const bill = { ...terms, ...order, amount: order.amount + 1 }
  exam.check("Periodic Modify", await client.periodicModify(bill))

  let cancelled = await client.periodicCancel({ ...bill, card: null })
  if (exam.isLive) exam.findings.cancelWithoutCard = findingOf(cancelled)
  if (cancelled.outcome !== "approved") cancelled = await client.periodicCancel(bill)
  exam.check("Periodic Cancel", cancelled)
}

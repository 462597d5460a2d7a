import { randomInt } from "node:crypto"
import { DAY_MS } from "../dates"
import type { GatewayResult, Schedule } from "../gateway"
import type { Examination, ExaminedOrder } from "./examination"
import { findingOf, inWords } from "./findings"
import { ADDRESS, CARD } from "./samples"

const MONTH_MS = 30 * DAY_MS
const PAYER = { card: CARD, billing: ADDRESS }

type Bill = typeof PAYER & ExaminedOrder & { schedule: Schedule }

/** The last Submit, and the refusals that it has worked around. */
interface Submission {
  bill: Bill
  result: GatewayResult
  lockout?: GatewayResult
  noEnd?: GatewayResult
}

export async function billPeriodically(exam: Examination): Promise<void> {
  const { client } = exam
  const lockedAmount = exam.isLive ? await lockAmount(exam) : undefined
  const amount = lockedAmount ?? randomInt(5, 200)
  const submission = await submit(exam, amount)
  if (!exam.check("Periodic Submit", submission.result)) {
    // A bill whose reply was lost may exist.
    if (submission.result.outcome === "unknown") await client.periodicCancel(submission.bill)
    return exam.skip(["Periodic Modify", "Periodic Cancel"], "No periodic bill.")
  }

  const bill = { ...submission.bill, amount: submission.lockout ? amount : amount + 1 }
  const modified = await client.periodicModify(bill)
  exam.check("Periodic Modify", modified)
  if (exam.isLive) exam.findings.noEnd = aboutNoEnd(submission)
  if (lockedAmount) exam.findings.lockoutSparesBill = aboutLockout(submission, modified)

  let cancelled = await client.periodicCancel({ ...bill, card: null })
  if (exam.isLive) exam.findings.cancelWithoutCard = findingOf(cancelled)
  if (cancelled.outcome !== "approved") cancelled = await client.periodicCancel(bill)
  exam.check("Periodic Cancel", cancelled)
}

/** Pays an amount twice, and gives it if the duplicate lockout refuses the second time. */
async function lockAmount(exam: Examination): Promise<number | undefined> {
  const { client, findings } = exam
  const [sale, { amount }] = await exam.open((order) => client.sale({ ...PAYER, ...order }))
  if (sale.outcome !== "approved") return undefined
  const again = await client.sale({ ...PAYER, amount, orderId: exam.newOrderId() })
  if (again.outcome === "approved") {
    findings.lockoutSparesBill = "Not known: this account's duplicate lockout is off."
  }
  return again.reason === "duplicate" ? amount : undefined
}

/** Submits as a checkout does: with no end, and again in another form after a refusal. */
async function submit(exam: Examination, amount: number): Promise<Submission> {
  const startDate = new Date(Date.now() + MONTH_MS).toISOString().slice(0, 10)
  let lockout: GatewayResult | undefined
  let noEnd: GatewayResult | undefined
  for (;;) {
    const bill: Bill = {
      ...PAYER,
      orderId: exam.newOrderId(),
      amount: lockout ? (amount * 100 - 1) / 100 : amount,
      schedule: { installments: noEnd ? 99 : -1, every: { count: 1, unit: "month" }, startDate },
    }
    const result = await exam.client.periodicSubmit(bill)
    if (result.reason === "duplicate" && !lockout) lockout = result
    else if (result.outcome === "failed" && result.gatewayText && !noEnd) noEnd = result
    else return { bill, result, lockout, noEnd }
  }
}

function aboutLockout({ lockout }: Submission, modified: GatewayResult): string {
  if (!lockout) return "Yes."
  const then =
    modified.outcome === "approved"
      ? "and then corrects it, which worked."
      : "but could not correct it: each would be listed for you. Turn the lockout off."
  return `No: ${inWords(lockout)} The plugin starts the bill a cent lower, ${then}`
}

function aboutNoEnd({ noEnd, bill }: Submission): string {
  if (noEnd) return `No: ${inWords(noEnd)} The plugin sends 99 instead, and extends the bill.`
  return `Accepted, but no reply says as what. If the Virtual Terminal shows an end for ${bill.orderId}, turn on the setting limit_periodic_bills.`
}

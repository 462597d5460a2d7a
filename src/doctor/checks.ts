import type { GatewayResult } from "../gateway"
import type { Examination, ExaminedOrder } from "./examination"
import { findingOf } from "./findings"
import { CHECK, CHECK_ADDRESS } from "./samples"

export async function takeChecks(exam: Examination): Promise<void> {
  const { client } = exam
  if (!exam.isLive) return exam.skip(["Check sale", "Check void"], "TeleCheck has no test mode.")
  const sell = (): Promise<[GatewayResult, ExaminedOrder]> =>
    exam.open((order) => client.checkSale({ ...order, check: CHECK, billing: CHECK_ADDRESS }))

  const [first, toVoid] = await sell()
  if (!exam.check("Check sale", first)) return exam.skip(["Check void"], "No check sale.")
  exam.check("Check void", await client.checkVoid({ ...toVoid, tdate: first.tdate }))

  const [second, toCredit] = await sell()
  if (second.outcome !== "approved") return
  const credit = await client.credit(toCredit)
  exam.findings.creditCheck = findingOf(credit, "Yes.", "Not before it has settled:")
}

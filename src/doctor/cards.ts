import { GatewayClient, type GatewayResult } from "../gateway"
import { endpointOf, orderXml } from "../gateway/client"
import { cardOrder } from "../gateway/orders"
import { interpret } from "../gateway/result"
import { post } from "../gateway/transport"
import type { Examination, ExaminedOrder } from "./examination"
import { findingOf, inWords, describeRefusal } from "./findings"
import { ADDRESS, CARD } from "./samples"

const PAYER = { card: CARD, billing: ADDRESS }

/** Returns the first reply, which shows whether the account is admitted at all. */
export async function validateCard(exam: Examination): Promise<GatewayResult> {
  const result = await exam.client.validateCard({ ...PAYER, orderId: exam.newOrderId() })
  exam.check("Card validation", result)
  return result
}

export async function captureAndCredit(exam: Examination): Promise<void> {
  const { client, findings, isLive } = exam
  const [hold, order] = await exam.open((order) => client.preauth({ ...PAYER, ...order }))
  const checks = hold.checkLetters ? `Address and card-code checks: "${hold.checkLetters}".` : ""
  if (!exam.check("Preauth", hold, checks)) return exam.skip(["Postauth", "Credit"], "No Preauth.")

  // In part, so that a second Postauth is refused for being the second, and not for its amount.
  const part = { ...order, amount: order.amount - 2 }
  if (!exam.check("Postauth", await client.postauth(part))) {
    return exam.skip(["Credit"], "No Postauth.")
  }
  if (isLive)
    findings.secondPostauth = describeRefusal(await client.postauth({ ...order, amount: 1 }))
  if (exam.check("Credit", await client.credit({ ...order, amount: 1 })) && isLive) {
    findings.largeCredit = describeRefusal(
      await client.credit({ ...order, amount: order.amount * 2 }),
    )
  }
}

export async function sellAndVoid(exam: Examination): Promise<void> {
  const { client, findings, isLive } = exam
  const [sale, { orderId }] = await exam.open((order) => client.sale({ ...PAYER, ...order }))
  if (!exam.check("Sale", sale)) return exam.skip(["Void"], "No Sale.")
  const transaction = { orderId, tdate: sale.tdate }
  if (exam.check("Void", await client.void(transaction)) && isLive) {
    findings.secondVoid = describeRefusal(await client.void(transaction))
  }
}

export async function tryDirectEntry(exam: Examination): Promise<void> {
  const { client } = exam
  const forced = { ...PAYER, referenceNumber: "123456" }
  const [ticket] = await exam.open((order) => client.forcedTicket({ ...forced, ...order }))
  exam.check("Forced Ticket", ticket)
  const [credit] = await exam.open(({ amount }) => client.credit({ ...PAYER, amount }))
  exam.check("Credit to a card", credit)
}

export async function tryModes(exam: Examination): Promise<void> {
  const reasons = { good: null, decline: "declined", duplicate: "duplicate" } as const
  for (const mode of ["good", "decline", "duplicate"] as const) {
    const client = new GatewayClient({ ...exam.plan.connection, mode })
    const result = await client.sale({ ...PAYER, orderId: exam.newOrderId(), amount: 1 })
    const name = `Test mode "${mode}"`
    const detail = result.reason ? inWords(result) : "It was approved."
    if (result.reason === reasons[mode]) exam.record({ name, status: "ok", detail: "" })
    else exam.record({ name, status: "failed", detail })
  }
}

export async function askAboutHolds(exam: Examination): Promise<void> {
  const { client, findings } = exam
  const hold = (): Promise<[GatewayResult, ExaminedOrder]> =>
    exam.open((order) => client.preauth({ ...PAYER, ...order }))

  const [first, { orderId }] = await hold()
  if (first.outcome !== "approved") return
  findings.voidPreauth = findingOf(await client.void({ orderId, tdate: first.tdate }))

  // The first hold was the same but for the name, so a refusal here is about the name.
  const [accented] = await exam.open((order) => preauthInUtf8(exam, order))
  findings.utf8 = findingOf(accented, "Yes. The Virtual Terminal should show the name Zoë Müller.")

  const [second, order] = await hold()
  if (second.outcome !== "approved") return
  findings.largePostauth = describeRefusal(
    await client.postauth({ ...order, amount: order.amount * 2 }),
  )
}

/** Goes around the client, which turns all text into ASCII. */
async function preauthInUtf8(
  { client, plan }: Examination,
  fields: ExaminedOrder,
): Promise<GatewayResult> {
  const order = cardOrder("PREAUTH", { ...PAYER, ...fields })
  const xml = orderXml(order, client.storeNumber, client.mode).replace(ADDRESS.name, "Zoë Müller")
  const endpoint = endpointOf(new URL(client.url), plan.connection)
  return interpret(order, await post(endpoint, xml, client.timeoutMs)).result
}

/** A batch closes once a day, so this takes two runs: one leaves a Sale, and the next voids it. */
export async function askAboutSettlement(exam: Examination): Promise<void> {
  const { client, findings, plan } = exam
  if (plan.settledOrder) {
    const approved =
      "Approved. Either its batch had not closed yet, or a settled Sale can be voided."
    const result = await client.void({ orderId: plan.settledOrder })
    findings.settledVoid = findingOf(result, approved, "Refused:")
    return
  }
  const [sale, { orderId }] = await exam.open((order) => client.sale({ ...PAYER, ...order }))
  if (sale.outcome !== "approved") return
  findings.settledVoid = `Not known yet. Tomorrow, run this again with --settled-order ${orderId}`
}

import { createHash, randomUUID } from "node:crypto"
import { setTimeout as sleep } from "node:timers/promises"
import type { CloverResult, FindResult } from "../clover"
import { interpretDelivery } from "../clover/result"
import type { HttpDelivery } from "../clover/transport"
import { DAY_MS } from "../dates"
import { AMOUNT, bodyOf, CARDS, IP, type CloverExamination as Exam } from "./clover-examination"
import { inWords } from "./findings"

const CENTS = 1000
const VISA_HOLD_DAYS = 7

export const CLOVER_STEPS = [
  captureAndRefund,
  voidAuthorization,
  sellAndFind,
  captureTooMuch,
  repeatKeys,
  askAboutTime,
]

type Made = { token: string; chargeId: string }

/** Gives nothing unless it was approved. An unnamed charge is recorded only if it was not. */
async function charge(
  exam: Exam,
  method: "authorize" | "sale",
  name?: string,
): Promise<Made | undefined> {
  const token = await exam.newToken()
  if (!token) return undefined
  const result = await exam.client[method]({ amount: AMOUNT, token, ip: IP, reference: "doctor" })
  if (name || result.reason) exam.check(name ?? "Further charge", result)
  return result.reason || !result.chargeId ? undefined : { token, chargeId: result.chargeId }
}

async function stateOf(
  exam: Exam,
  chargeId: string,
  kind: "authorization" | "sale",
): Promise<string> {
  const read = await exam.client.readCharge({ chargeId, kind, amount: AMOUNT })
  return read.charge?.status ?? `not readable (${read.reason})`
}

function replyIn(result: CloverResult): string {
  if (result.outcome === "approved") return "Approved."
  const code = result.gatewayCode ? `${result.gatewayCode}, ` : ""
  return `${result.outcome === "unknown" ? "Unclear" : "Refused"}: ${code}${inWords(result)}`
}

async function captureAndRefund(exam: Exam): Promise<void> {
  const { client, findings } = exam
  const made = await charge(exam, "authorize", "Authorization")
  if (!made) return
  const { chargeId } = made
  const before = await stateOf(exam, chargeId, "authorization")
  exam.expect("Read an authorization", before === "authorized", `It is ${before}.`)

  if (!exam.check("Partial capture", await client.capture({ chargeId, amount: 6, ip: IP }))) return
  const after = await stateOf(exam, chargeId, "authorization")
  exam.expect("Read a capture", after === "captured", `It is ${after}.`)
  const { amount, amount_captured = "absent" } = bodyOf(await exam.send(`/v1/charges/${chargeId}`))
  if (typeof amount === "number") {
    const meaning = amount >= CENTS ? "What was authorized" : "What was captured"
    findings.partialAmount = `${meaning}. amount_captured is ${amount_captured}.`
  }

  findings.partialRefund = replyIn(await client.refund({ chargeId, amount: 1 }))
  // More than was captured, and with the first refund still within what was authorized.
  findings.refundOfRest = replyIn(await client.refund({ chargeId, amount: 7 }))
}

async function voidAuthorization(exam: Exam): Promise<void> {
  const made = await charge(exam, "authorize")
  if (!made) return
  const { chargeId } = made
  const result = await exam.client.void({ chargeId })
  exam.findings.void = `${replyIn(result)} Clover's support may have to enable voids.`
  if (!exam.check("Void", result)) return

  const state = await stateOf(exam, chargeId, "authorization")
  const { refunded = "absent", outcome } = bodyOf(await exam.send(`/v1/charges/${chargeId}`))
  const network = Object(outcome).network_status ?? "absent"
  exam.findings.void = `Approved. The charge is ${state}: refunded is ${refunded}, network_status is ${network}.`
  const looksOpen = state === "authorized" || state === "captured"
  exam.expect("Read a void", !looksOpen, `It is still ${state}, so a lost void will look undone.`)
}

async function sellAndFind(exam: Exam): Promise<void> {
  const { client, findings } = exam
  const from = Date.now() - 60_000
  const find = (token: string): Promise<FindResult> =>
    client.findCharge({ token, from, to: Date.now() + 60_000, kind: "sale", amount: AMOUNT })

  // The decline comes first: once the sale is listed, a listed decline would be too.
  const bad = await exam.newToken(CARDS.declined)
  const decline = bad && (await client.sale({ amount: AMOUNT, token: bad, ip: IP }))
  const isDeclined =
    decline && exam.expect("Decline", decline.outcome === "declined", replyIn(decline))
  const made = await charge(exam, "sale", "Sale")
  if (!made) return
  const { chargeId, token } = made

  const start = Date.now()
  let search = await find(token)
  let tries = 1
  for (; search.status !== "found" && Date.now() - start < client.timeoutMs; tries++) {
    await sleep(1000)
    search = await find(token)
  }
  const seconds = Math.ceil((Date.now() - start) / 1000)
  const isFound = search.status === "found"
  if (exam.expect("Find by token", isFound, `It is ${search.status} after ${seconds} s.`)) {
    findings.listDelay = tries === 1 ? "At once." : `Within ${seconds} s.`
    const answers = { found: "Yes.", absent: "No.", unclear: "Unclear." }
    if (isDeclined) findings.listsDeclines = answers[(await find(bad)).status]
  }

  for (const name of ["Refund", "Second refund"]) {
    if (!exam.check(name, await client.refund({ chargeId, amount: 1 }))) return
  }
  const { charge: read } = await client.readCharge({ chargeId, kind: "sale", amount: AMOUNT })
  const count = read?.refunds?.length ?? "none"
  exam.expect("Read refunds", count === 2, `Clover lists ${count} of the two.`)
}

async function captureTooMuch(exam: Exam): Promise<void> {
  const { client, findings } = exam
  const first = await charge(exam, "authorize")
  if (!first) return
  findings.largeCapture = replyIn(
    await client.capture({ chargeId: first.chargeId, amount: 20, ip: IP }),
  )

  const second = await charge(exam, "authorize")
  if (!second) return
  const part = { chargeId: second.chargeId, amount: 4, ip: IP }
  if ((await client.capture(part)).reason) return
  findings.secondCapture = `${replyIn(await client.capture(part))} Production may be stricter than the sandbox.`
}

/** The key comes from the token, which a charge shows, so that a later run can repeat it. */
function authorizeWithKey(exam: Exam, token: string): Promise<HttpDelivery> {
  const hash = createHash("sha256").update(token).digest("hex")
  const key = hash.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, "$1-$2-4$3-8$4-$5")
  const body = { amount: CENTS, currency: "usd", source: token, capture: false, ecomind: "ecom" }
  return exam.send("/v1/charges", body, key)
}

function wasReplayed(delivery: HttpDelivery, chargeId: unknown): string {
  const result = interpretDelivery({ operation: "charge" }, delivery)
  if (!result.reason) return result.chargeId === chargeId ? "Yes." : "No: it was charged again."
  return `${result.reason === "token_used" ? "No" : "Unclear"}: ${inWords(result)}`
}

async function repeatKeys(exam: Exam): Promise<void> {
  const { findings } = exam
  const token = await exam.newToken()
  if (!token) return
  const delivery = await authorizeWithKey(exam, token)
  const { reason, chargeId, hasSurcharge } = interpretDelivery({ operation: "charge" }, delivery)
  if (reason) return
  const reply = bodyOf(delivery)
  const sourceFields = Object.keys(Object(reply.source)).map((name) => `source.${name}`)
  findings.fields = [...Object.keys(reply), ...sourceFields].sort().join(", ")
  findings.surcharge = hasSurcharge
    ? `${reply.amount === CENTS ? "No, it comes on top" : "Yes"}. The shopper pays more than the order.`
    : "This account adds none. To find out, turn surcharging on and run this again."
  if (hasSurcharge) exam.expect("No surcharge", false, "Ask Clover to turn surcharging off.")
  findings.chargeKey = wasReplayed(await authorizeWithKey(exam, token), chargeId)

  const twice = async (path: string, body: object): Promise<Record<string, unknown>[]> => {
    const key = randomUUID()
    return [bodyOf(await exam.send(path, body, key)), bodyOf(await exam.send(path, body, key))]
  }
  const captures = await twice(`/v1/charges/${chargeId}/capture`, { amount: CENTS })
  const refunds = await twice("/v1/refunds", { charge: chargeId, amount: 100 })
  const verdict = ([first, second]: Record<string, unknown>[]): string => {
    if (!first?.id || !(second?.id || second?.error)) return "unclear"
    return JSON.stringify(first) === JSON.stringify(second) ? "the same reply" : "another reply"
  }
  findings.followUpKeys = `A repeated capture: ${verdict(captures)}. A repeated refund: ${verdict(refunds)}.`
}

/** This takes two runs: one leaves an authorization, and the next comes back to it. */
async function askAboutTime(exam: Exam): Promise<void> {
  const { client, findings, plan } = exam
  const { earlierCharge: chargeId } = plan
  if (!chargeId) {
    const token = await exam.newToken()
    const id = token && bodyOf(await authorizeWithKey(exam, token)).id
    if (!id) return
    findings.keyLifetime = `Not known yet. Run this again later with --earlier-charge ${id}`
    findings.lateCapture = `Not known yet. Do the same after ${VISA_HOLD_DAYS} days.`
    return
  }

  const read = await client.readCharge({ chargeId, kind: "authorization" })
  const { token, created } = read.charge ?? {}
  if (!exam.check("Read the earlier charge", read) || !token || !created) return
  const delivery = await authorizeWithKey(exam, token)
  const now = ("headers" in delivery && Date.parse(delivery.headers.date ?? "")) || Date.now()
  const days = Math.max(0, now - created.getTime()) / DAY_MS
  findings.keyLifetime = `After ${days.toFixed(1)} days: ${wasReplayed(delivery, chargeId)}`
  findings.lateCapture =
    days > VISA_HOLD_DAYS
      ? replyIn(await client.capture({ chargeId, amount: AMOUNT, ip: IP }))
      : `Not known yet. The authorization is not ${VISA_HOLD_DAYS} days old.`
}

import { CloverClient, createThrottle, type CloverResult } from "../clover"
import { tokensHostOf } from "../clover/hosts"
import { Transport, type HttpDelivery } from "../clover/transport"
import type { CloverPlan } from "./clover-flags"
import type { ExaminedOperation } from "./examination"
import { inWords } from "./findings"

/** What Clover's documents and its known replies leave open. */
export const CLOVER_QUESTIONS = {
  void: "What does a void get, and how does the charge read afterwards?",
  chargeKey: "Does a charge honour an idempotency key?",
  followUpKeys: "Do captures and refunds honour one?",
  keyLifetime: "Does a key last until a later run?",
  listDelay: "How soon is a new charge listed?",
  listsDeclines: "Are declines listed?",
  partialAmount: "What is `amount` after a partial capture?",
  partialRefund: "Can a partial capture be refunded in part?",
  refundOfRest: "Can the part that was not captured be refunded?",
  secondCapture: "What does a second capture get?",
  largeCapture: "What does a capture above the authorization get?",
  lateCapture: "What does a capture after the expiry get?",
  fields: "Which fields does an approval have?",
  surcharge: "Does a surcharge change `amount`?",
} as const

/** Reserved for documentation. */
export const IP = "192.0.2.1"
export const AMOUNT = "10.00"
export const CARDS = { approved: "4242424242424242", declined: "4005571702222222" }

/** One run against one Clover account: its client, and what it has found so far. */
export class CloverExamination {
  readonly client: CloverClient
  readonly operations: ExaminedOperation[] = []
  readonly findings: Partial<Record<keyof typeof CLOVER_QUESTIONS, string>> = {}
  readonly #api: Transport
  readonly #tokens: Transport

  constructor(
    readonly plan: CloverPlan,
    private readonly onOperation: (operation: ExaminedOperation) => void,
  ) {
    const { throttle = createThrottle(), ca } = plan.connection
    this.client = new CloverClient({ ...plan.connection, throttle })
    const url = new URL(this.client.url)
    this.#api = new Transport(url, ca?.toString(), throttle)
    this.#tokens = new Transport(tokensHostOf(url), ca?.toString(), throttle)
  }

  /** Does what the hosted fields do in a store, and records only a failure. */
  async newToken(number = CARDS.approved): Promise<string | undefined> {
    const exp_year = String(new Date().getFullYear() + 3)
    const body = { card: { number, exp_month: "12", exp_year, cvv: "123" } }
    const request = { path: "/v1/tokens", body, headers: { apikey: this.plan.publicToken } }
    const delivery = await this.#tokens.send(request, this.client.timeoutMs)
    const { id } = bodyOf(delivery)
    if (typeof id === "string" && id.startsWith("clv_")) return id
    const cause = "fault" in delivery ? delivery.fault : `HTTP ${delivery.status}`
    this.expect("Card token", false, `Clover gave no token for a test card (${cause}).`)
  }

  /** Goes around the client, which shows no raw reply and never repeats an idempotency key. */
  send(path: string, body?: object, key?: string): Promise<HttpDelivery> {
    const { privateToken: secret } = this.plan.connection
    const headers = {
      authorization: `Bearer ${secret}`,
      "x-forwarded-for": IP,
      ...(key && { "idempotency-key": key }),
    }
    return this.#api.send({ path, body, headers, secret }, this.client.timeoutMs)
  }

  /** Records an operation that ought to be approved, and says whether it was. */
  check(name: string, result: CloverResult): boolean {
    const isApproved = result.outcome === "approved"
    return this.expect(name, isApproved, `${result.merchantMessage} ${inWords(result)}`)
  }

  expect(name: string, holds: boolean, otherwise: string): boolean {
    const operation: ExaminedOperation = holds
      ? { name, status: "ok", detail: "" }
      : { name, status: "failed", detail: otherwise }
    this.operations.push(operation)
    this.onOperation(operation)
    return holds
  }
}

export function bodyOf(delivery: HttpDelivery): Record<string, unknown> {
  return "body" in delivery ? Object(delivery.body) : {}
}

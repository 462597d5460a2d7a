import { setTimeout as sleep } from "node:timers/promises"
import { messageOf, refused } from "../../framework"
import { GatewayInputError } from "../../gateway"
import type { CallOptions, GatewayClient, GatewayResult } from "../../gateway"
import type { NewTransaction } from "../../modules/first-data/ledger"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { isGatewayAllowed, type Services } from "../medusa"
import { errorOf, IN_PROGRESS, Outdated } from "../rules"

/** How long after its timeout a row still counts as in flight: the gateway's own 60 s wait. */
const IN_FLIGHT_MARGIN_MS = 60_000
const CROWD_WAIT_MS = 20_000
const RECORDING_DELAYS_MS = [0, 250, 1000, 3000]
const SLOW_RECORDING_MS = 3000
const MAX_DECISIONS = 8

export interface Call {
  row: Omit<NewTransaction, "deadline">
  request(client: GatewayClient, options: CallOptions): Promise<GatewayResult>
  /** Lowers the configured timeout. */
  timeoutMs?: number
  strikeLimit?: number
  /** More columns to record together with the outcome. */
  interpret?(result: GatewayResult): Partial<Transaction>
}

export interface Sent {
  row: Transaction
  shopperMessage: string | null
}

/** Runs a read, a decision and a write again for as long as another server gets in between. */
export async function decideAfresh<T>(decide: () => Promise<T>): Promise<T> {
  for (let decision = 1; decision <= MAX_DECISIONS; decision++) {
    try {
      return await decide()
    } catch (error) {
      if (!(error instanceof Outdated)) throw error
    }
  }
  throw errorOf(IN_PROGRESS)
}

/** The only way to the gateway for money: commit a row, send once, record the one outcome. */
export async function send(services: Services, call: Call): Promise<Sent> {
  if (!isGatewayAllowed(call.row.scope)) {
    throw refused("There is nothing to record: the gateway has not done this.", "nothing_to_record")
  }
  const { accounts, timeoutMs: configured } = services.first_data
  const timeoutMs = Math.max(1, Math.min(configured, call.timeoutMs ?? configured))
  const client = await accounts.client(call.row)
  const row = await begin(services, call, timeoutMs)
  const { values, shopperMessage } = await ask(call, client, timeoutMs)
  return { row: await finish(services, row, values), shopperMessage }
}

async function ask(
  call: Call,
  client: GatewayClient,
  timeoutMs: number,
): Promise<{ values: Partial<Transaction>; shopperMessage: string | null }> {
  try {
    const result = await call.request(client, { timeoutMs })
    const values = { ...columnsOf(result), ...call.interpret?.(result) }
    return { values, shopperMessage: result.shopperMessage }
  } catch (error) {
    // Any other error leaves the row in flight, to become unknown.
    if (!(error instanceof GatewayInputError)) throw error
    const { message } = error
    const values = { outcome: "failed", reason: "invalid_input", message, strike: false } as const
    return { values, shopperMessage: message }
  }
}

async function begin(services: Services, call: Call, timeoutMs: number): Promise<Transaction> {
  const giveUpAt = Date.now() + CROWD_WAIT_MS
  for (;;) {
    const deadline = new Date(Date.now() + timeoutMs + IN_FLIGHT_MARGIN_MS)
    const begun = await services.first_data.ledger.begin(
      { ...call.row, deadline },
      call.strikeLimit,
    )
    if (begun.status === "begun") return begun.row
    if (begun.status === "outdated") throw new Outdated()
    if (begun.status === "limited" || Date.now() > giveUpAt) {
      throw refused(
        "There have been too many failed payment attempts. Try again later, or contact the store.",
        "too_many_attempts",
      )
    }
    await sleep(200)
  }
}

async function finish(
  { first_data, logger }: Services,
  row: Transaction,
  values: Partial<Transaction>,
): Promise<Transaction> {
  const report = (cause: string): void =>
    logger.error(
      `First Data answered "${values.outcome}" to the ${row.operation} of gateway order ${row.gateway_order_id} (reference ${values.reference ?? "none"}), and the ledger has not recorded it: ${cause}`,
    )
  // A write waits a minute for a database that is down, and the server may not live that long.
  const slow = setTimeout(report, SLOW_RECORDING_MS, "still waiting for the database")
  let cause = "it had already been given up as unknown"
  try {
    for (const delay of RECORDING_DELAYS_MS) {
      if (delay) await sleep(delay)
      try {
        const finished = await first_data.ledger.finish(row.id, values)
        if (finished) return finished
        break
      } catch (error) {
        cause = messageOf(error)
      }
    }
  } finally {
    clearTimeout(slow)
  }
  report(cause)
  throw refused(
    "The result of this payment could not be recorded. Do not repeat it: the store has been asked to check it.",
    "unknown_outcome",
  )
}

function columnsOf(result: GatewayResult): Partial<Transaction> {
  return {
    outcome: result.outcome,
    reason: result.reason,
    message: result.merchantMessage,
    gateway_code: result.gatewayCode,
    gateway_text: result.gatewayText,
    reference: result.reference,
    approval_code: result.approvalCode,
    tdate: result.tdate,
    auth_response: result.authResponse,
    strike: false,
  }
}

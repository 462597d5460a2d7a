import { setTimeout as sleep } from "node:timers/promises"
import { LOOK_UP_MS, openBackend } from "../../backends"
import type { Backend, BackendReply, LookUpResult, PendingCall } from "../../backends"
import { errors, messageOf } from "../../errors"
import type { NewTransaction } from "../../modules/first-data/ledger"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { isGatewayAllowed, type Services } from "../medusa"
import { Conflict, recoveredReply, type Charge } from "../rules"
import { readCharge } from "./read-ledger"

/** How long after its timeout a row still counts as in flight: the gateway's own 60 s wait. */
const IN_FLIGHT_MARGIN_MS = 60_000
const CROWD_WAIT_MS = 20_000
const RECORDING_DELAYS_MS = [0, 250, 1000, 3000]
const SLOW_RECORDING_MS = 3000
const MAX_ATTEMPTS = 8

export interface LedgerCall {
  row: Omit<NewTransaction, "deadline">
  request(backend: Backend, call: PendingCall): Promise<BackendReply>
  /** The most that the caller can wait, for the call and a look-up after it. */
  timeoutMs?: number
  strikeLimit?: number
  /** More columns to record together with the outcome. */
  interpret?(reply: BackendReply, row: Transaction): Partial<Transaction>
}

export interface Sent extends Omit<BackendReply, "columns"> {
  row: Transaction
}

/** Runs a read, a decision and a write again for as long as another server gets in between. */
export async function retryOnConflict<T>(decide: () => Promise<T>): Promise<T> {
  for (let decision = 1; decision <= MAX_ATTEMPTS; decision++) {
    try {
      return await decide()
    } catch (error) {
      if (!(error instanceof Conflict)) throw error
    }
  }
  throw errors.inProgress()
}

/** The only way to the gateway for money: commit a row, send once, record the one outcome. */
export async function send(services: Services, call: LedgerCall): Promise<Sent> {
  if (!isGatewayAllowed(call.row.scope)) {
    throw errors.nothingToRecord()
  }
  const configured = services.first_data.timeoutMs
  const timeoutMs = Math.max(1, Math.min(configured, call.timeoutMs ?? configured))
  const backend = await openBackend(services.first_data, call.row)
  const row = await begin(services, call, timeoutMs)
  const endsAt = Date.now() + (call.timeoutMs ?? Infinity)
  const first = await call.request(backend, { row, timeoutMs })
  const isLost = first.columns.outcome === "unknown"
  const recovered = isLost ? await askAtOnce(services, backend, row, endsAt) : undefined
  const reply = recovered ?? first
  const { columns, ...said } = reply
  const values = { ...columns, strike: false, ...call.interpret?.(reply, row) }
  return { ...said, row: await finish(services, row, values) }
}

/** Recovers a lost reply from a gateway that can be asked. The scheduled check asks again. */
async function askAtOnce(
  services: Services,
  backend: Backend,
  row: Transaction,
  endsAt: number,
): Promise<BackendReply | undefined> {
  const timeoutMs = Math.min(LOOK_UP_MS, endsAt - Date.now())
  if (!backend.lookUp || timeoutMs < 1) return undefined
  const charge = await readCharge(services, row.gateway_order_id).catch(() => undefined)
  if (!charge) return undefined
  return recoveredReply(row, charge, await backend.lookUp(charge.initial, timeoutMs), new Date())
}

export async function lookUp({ first_data }: Services, { initial }: Charge): Promise<LookUpResult> {
  const backend = await openBackend(first_data, initial)
  return (await backend.lookUp?.(initial, LOOK_UP_MS)) ?? "unclear"
}

async function begin(
  services: Services,
  call: LedgerCall,
  timeoutMs: number,
): Promise<Transaction> {
  const giveUpAt = Date.now() + CROWD_WAIT_MS
  for (;;) {
    const deadline = new Date(Date.now() + timeoutMs + IN_FLIGHT_MARGIN_MS)
    const begun = await services.first_data.ledger.begin(
      { ...call.row, deadline },
      call.strikeLimit,
    )
    if (begun.status === "begun") return begun.row
    if (begun.status === "conflict") throw new Conflict()
    if (begun.status === "limited" || Date.now() > giveUpAt) {
      throw errors.tooManyAttempts()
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
  throw errors.notRecordable()
}

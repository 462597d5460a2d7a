import type { BackendReply } from "../../backends"
import { messageOf } from "../../errors"
import type { Transaction } from "../../modules/first-data/models/transaction"
import type { Cents } from "../../money"
import type { Services } from "../medusa"
import {
  Conflict,
  HOLD_WILL_EXPIRE,
  isLive,
  isVoidable,
  isVoidedBlindly,
  netCapturedBy,
  orConflict,
  requireApproval,
  statusOf,
  wasTurnedDown,
} from "../rules"
import type { Charge, PaymentRecord } from "../rules"
import { followUpRow } from "./follow-up-row"
import { readCharge } from "./read-ledger"
import { retryOnConflict, send } from "./send"

interface ReversalOptions {
  /** The refund in Medusa that this pays out. */
  record?: PaymentRecord
  timeoutMs?: number
}

/** A Void turned down for these reasons leaves more behind than a hold. */
const MONEY_WAS_CAPTURED: (string | null)[] = ["already_captured", "already_settled"]

function interpretVoid(charge: Charge, { columns }: BackendReply): Partial<Transaction> {
  if (columns.reason === "already_voided") return { outcome: "approved" }
  const refusedHold =
    statusOf(charge) === "authorized" &&
    wasTurnedDown(columns) &&
    !MONEY_WAS_CAPTURED.includes(columns.reason)
  if (!refusedHold) return {}
  return {
    reason: HOLD_WILL_EXPIRE,
    message:
      "The gateway would not void this hold. Nothing will be charged, and the hold will expire by itself, usually within days.",
  }
}

/** Voids the Preauth or Sale that opened a charge. */
export async function sendVoid(
  services: Services,
  charge: Charge,
  { record, timeoutMs }: ReversalOptions = {},
): Promise<Transaction> {
  const { row } = await send(services, {
    row: followUpRow(charge, "void", charge.initial.amount_cents, record),
    request: (backend, call) => backend.void(call, charge.initial),
    interpret: (reply) => interpretVoid(charge, reply),
    timeoutMs,
  })
  return row
}

export async function sendRefund(
  services: Services,
  charge: Charge,
  amount: Cents,
  { record, timeoutMs }: ReversalOptions = {},
): Promise<Transaction> {
  const { initial } = charge
  const message =
    "First Data will not refund this check electronically. Nothing was paid back: refund the customer another way."
  const { row } = await send(services, {
    row: followUpRow(charge, "credit", amount, record),
    request: (backend, call) => backend.refund(call, initial),
    interpret: ({ columns }) =>
      initial.method === "check" && wasTurnedDown(columns) ? { message } : {},
    timeoutMs,
  })
  return row
}

/** Reverses all that a live charge authorized or captured: by Void while that works, else by Credit. */
export async function voidOrRefund(
  services: Services,
  charge: Charge,
  options: ReversalOptions = {},
): Promise<Transaction> {
  if (!isVoidable(charge)) return sendRefund(services, charge, netCapturedBy(charge), options)

  const row = await sendVoid(services, charge, options)
  if (!wasTurnedDown(row) || netCapturedBy(charge) === 0) return row
  const now = await readCharge(services, row.gateway_order_id)
  if (!now || !isLive(now) || netCapturedBy(now) !== netCapturedBy(charge)) throw new Conflict()
  return sendRefund(services, now, netCapturedBy(now), options)
}

/** Marks a charge as one that no order will use. From then on it can only be reversed. */
export async function abandon({ first_data }: Services, charge: Charge): Promise<Charge> {
  return { ...charge, initial: orConflict(await first_data.ledger.abandon(charge.initial)) }
}

/** Throws unless a charge was reversed, or is a hold that will expire by itself. */
export function requireReversed(row: Transaction): void {
  if (row.reason !== HOLD_WILL_EXPIRE) requireApproval(row)
}

/** Voids an unknown charge, or reverses an abandoned one. It never throws: a sync lists the rest. */
export async function tryToReverse(
  services: Services,
  { gateway_order_id }: Transaction,
  finishBy: number,
): Promise<Charge | undefined> {
  try {
    await retryOnConflict(async () => {
      const charge = await readCharge(services, gateway_order_id)
      const options = { timeoutMs: finishBy - Date.now() }
      if (charge && isLive(charge)) await voidOrRefund(services, charge, options)
      else if (charge && !charge.followUps.length && isVoidedBlindly(charge.initial))
        await sendVoid(services, charge, options)
    })
  } catch (error) {
    services.logger.error(`First Data could not void ${gateway_order_id}: ${messageOf(error)}`)
  }
  return readCharge(services, gateway_order_id)
}

import { messageOf } from "../../framework"
import { dollars, type Cents, type GatewayResult } from "../../gateway"
import type { Transaction } from "../../modules/first-data/models/transaction"
import type { Services } from "../medusa"
import {
  HOLD_WILL_LAPSE,
  isLive,
  isVoidable,
  orOutdated,
  Outdated,
  requireApproval,
  standingOf,
  takenBy,
  wasTurnedDown,
} from "../rules"
import type { Charge, PaymentRecord } from "../rules"
import { followUpRow } from "./follow-up-row"
import { readCharge } from "./read-ledger"
import { decideAfresh, send } from "./send"

interface ReversalOptions {
  /** The refund in Medusa that this pays out. */
  record?: PaymentRecord
  timeoutMs?: number
}

/** A Void turned down for these reasons leaves more behind than a hold. */
const MONEY_WAS_TAKEN: (string | null)[] = ["already_captured", "already_settled"]

function interpretVoid(charge: Charge, result: GatewayResult): Partial<Transaction> {
  if (result.reason === "already_voided") return { outcome: "approved" }
  const refusedHold =
    standingOf(charge) === "held" &&
    wasTurnedDown({ ...result, resolved_at: null }) &&
    !MONEY_WAS_TAKEN.includes(result.reason)
  if (!refusedHold) return {}
  return {
    reason: HOLD_WILL_LAPSE,
    message:
      "The gateway would not void this hold. Nothing will be charged, and the hold will lapse by itself, usually within days.",
  }
}

/** Voids the Preauth or Sale that opened a charge. */
export async function sendVoid(
  services: Services,
  charge: Charge,
  { record, timeoutMs }: ReversalOptions = {},
): Promise<Transaction> {
  const { gateway_order_id, amount_cents, method, tdate } = charge.opening
  const order = { orderId: gateway_order_id, amount: dollars(amount_cents), tdate }
  const { row } = await send(services, {
    row: followUpRow(charge, "void", amount_cents, record),
    request: (client, options) =>
      method === "check" ? client.checkVoid(order, options) : client.void(order, options),
    interpret: (result) => interpretVoid(charge, result),
    timeoutMs,
  })
  return row
}

export async function sendCredit(
  services: Services,
  charge: Charge,
  amount: Cents,
  { record, timeoutMs }: ReversalOptions = {},
): Promise<Transaction> {
  const { gateway_order_id, schedule_id, method } = charge.opening
  // The gateway files all of a periodic bill's payments under the bill's order id.
  const orderId = schedule_id ?? gateway_order_id
  const { row } = await send(services, {
    row: followUpRow(charge, "credit", amount, record),
    request: (client, options) => client.credit({ orderId, amount: dollars(amount) }, options),
    interpret: (result) =>
      method === "check" && wasTurnedDown({ ...result, resolved_at: null })
        ? {
            message:
              "First Data will not refund this check electronically. Nothing was paid back: refund the customer another way.",
          }
        : {},
    timeoutMs,
  })
  return row
}

/** Gives back all that a live charge holds or took: by Void while that works, else by Credit. */
export async function voidOrCredit(
  services: Services,
  charge: Charge,
  options: ReversalOptions = {},
): Promise<Transaction> {
  if (!isVoidable(charge)) return sendCredit(services, charge, takenBy(charge), options)

  const row = await sendVoid(services, charge, options)
  if (!wasTurnedDown(row) || takenBy(charge) === 0) return row
  const now = await readCharge(services, row.gateway_order_id)
  if (!now || !isLive(now) || takenBy(now) !== takenBy(charge)) throw new Outdated()
  return sendCredit(services, now, takenBy(now), options)
}

/** Marks a charge as one that no order will use. From then on it can only be given back. */
export async function release({ first_data }: Services, charge: Charge): Promise<Charge> {
  return { ...charge, opening: orOutdated(await first_data.ledger.release(charge.opening)) }
}

/** Throws unless a charge was given back, or is a hold that will lapse by itself. */
export function requireReversed(row: Transaction): void {
  if (row.reason !== HOLD_WILL_LAPSE) requireApproval(row)
}

/** Voids an unknown opening, or gives back a released one. It never throws: an audit lists the rest. */
export async function tryToReverse(
  services: Services,
  { gateway_order_id }: Transaction,
  finishBy: number,
): Promise<Charge | undefined> {
  try {
    await decideAfresh(async () => {
      const charge = await readCharge(services, gateway_order_id)
      const options = { timeoutMs: finishBy - Date.now() }
      if (charge && isLive(charge)) await voidOrCredit(services, charge, options)
      else if (charge && !charge.followUps.length) await sendVoid(services, charge, options)
    })
  } catch (error) {
    services.logger.error(`First Data could not void ${gateway_order_id}: ${messageOf(error)}`)
  }
  return readCharge(services, gateway_order_id)
}

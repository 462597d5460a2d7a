import { errors } from "../../errors"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { followUpRow, readCharge, retryOnConflict } from "../calls"
import type { Services } from "../medusa"
import { isLive, orConflict } from "../rules"

export interface ReturnedCheck {
  /** The ledger row of the check's Sale. */
  transaction_id: string
  actor_id: string
  note?: string | null
}

/** The gateway does not tell us when a bank returns a check. Returns the check's Sale. */
export async function recordReturnedCheck(
  services: Services,
  given: ReturnedCheck,
): Promise<Transaction> {
  const { ledger } = services.first_data
  const sale = await ledger.find(given.transaction_id)
  if (sale?.method !== "check" || sale.operation !== "sale") throw errors.notFound("check")

  await retryOnConflict(async () => {
    const charge = await readCharge(services, sale.gateway_order_id)
    if (!charge || !isLive(charge)) {
      throw errors.checkNotSubmitted()
    }
    const row = followUpRow(charge, "check_return", sale.amount_cents)
    const message = "The bank returned this check unpaid."
    orConflict(await ledger.record({ ...row, message }, given.actor_id, given.note ?? null))
  })
  return sale
}

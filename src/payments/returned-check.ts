import type { MedusaContainer } from "@medusajs/framework/types"
import { settleCharge } from "./attention/settle"
import { subjectLock } from "./attention/subjects"
import { followUpRow, readCharge } from "./charges"
import { notFound, refused } from "./errors"
import { withLock } from "./lock"
import { isLive } from "./rules/charge"
import { decideAfresh, orOutdated } from "./send"
import { servicesOf } from "./services"

export interface ReturnedCheck {
  /** The ledger row of the check's Sale. */
  transaction_id: string
  actor_id: string
  note?: string | null
}

/** The gateway does not tell us when a bank returns a check. The order is then owing again. */
export async function recordReturnedCheck(
  container: MedusaContainer,
  given: ReturnedCheck,
): Promise<void> {
  const services = servicesOf(container)
  const { ledger } = services.first_data
  const sale = await ledger.find(given.transaction_id)
  if (sale?.method !== "check" || sale.operation !== "sale") throw notFound("check")

  await decideAfresh(async () => {
    const charge = await readCharge(services, sale.gateway_order_id)
    if (!charge || !isLive(charge)) {
      throw refused(
        "Only a submitted check can be returned. This one was declined, paid back or returned already, or has an unknown outcome to answer for first.",
        "not_submitted",
      )
    }
    const row = followUpRow(charge, "check_return", sale.amount_cents)
    const message = "The bank returned this check unpaid."
    orOutdated(await ledger.record({ ...row, message }, given.actor_id, given.note ?? null))
  })
  // Should this fail, the scheduled check does it from the row above.
  await withLock(services, subjectLock(sale.gateway_order_id), () =>
    settleCharge(container, sale.gateway_order_id),
  )
}

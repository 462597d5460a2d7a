import type { MedusaNextFunction, MedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { messageOf, money, refused } from "../../framework"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { readBooks } from "../../payments/audit"
import { orderLock, readOrder, servicesOf, withLock, type Services } from "../../payments/medusa"
import { meetNeeds } from "../../payments/repair"
import {
  isAtWorstAHold,
  mayBeLive,
  OPERATION_NAMES,
  requireNoOpenChange,
} from "../../payments/rules"
import { holdReply, type HeldReply } from "../../internals"

/**
 * Runs one of Medusa's routes on an order that has our money: alone, and with a look before the
 * reply, since many of them emit no event.
 */
export async function guardOrder(
  req: MedusaRequest,
  res: MedusaResponse,
  next: MedusaNextFunction,
  id: string,
  refuseFirst?: Precondition,
): Promise<HeldReply> {
  const services = servicesOf(req.scope)
  const { ledger } = services.first_data
  return withLock(services, orderLock(id), async () => {
    await refuseFirst?.(services, id)
    const before = await ledger.ofOrder(id)
    const reply = await holdReply(res, next)
    const hasFailed = res.statusCode >= 400
    try {
      if (hasFailed) admitTo(reply, before, await ledger.ofOrder(id))
      await meetNeeds(req.scope, id, { callsGateway: !hasFailed })
    } catch (error) {
      services.logger.error(`First Data could not look at ${id}: ${messageOf(error)}`)
    }
    return reply
  })
}

export type Precondition = (services: Services, orderId: string) => Promise<void>

/** Medusa only logs what a provider says to a cancellation. */
export const requireCancelable: Precondition = async (services, id) =>
  requireNoOpenChange(await readOrder(services, id))

/** Medusa asks no provider about a deletion. */
export const requireDeletable: Precondition = async (services, id) => {
  const { charges } = await readBooks(services, id)
  if (charges.some(({ charge }) => mayBeLive(charge) && !isAtWorstAHold(charge))) {
    throw refused(
      "This draft has been paid through First Data. Refund the payment before you delete it.",
      "draft_is_paid",
    )
  }
}

/** People click again after an error, so one that moved money has to say so. */
function admitTo({ body }: HeldReply, before: Transaction[], after: Transaction[]): void {
  const made = after
    .filter(({ id, outcome }) => outcome === "approved" && !before.some((row) => row.id === id))
    .map((row) => `the ${OPERATION_NAMES[row.operation]} of ${money(row.amount_cents)}`)
  if (!body || !made.length) return
  body.message = `First Data has made ${made.join(" and ")}, so do not repeat it. Medusa then failed: ${body.message}`
}

import type { MedusaContainer } from "@medusajs/framework/types"
import { errors, messageOf } from "../../errors"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { retryOnConflict } from "../calls"
import { addPayment, completeCart, recordInMedusa, removeNeverSent, servicesOf } from "../medusa"
import type { Services } from "../medusa"
import { isOrphan, nextSequence, orConflict, statusOf, stepForCharge } from "../rules"
import type { ChargeSnapshot } from "../rules"
import { readChargeSnapshot } from "./read-snapshot"

/** How long the gateway may go on working on a request after we have stopped waiting. */
const GATEWAY_WAIT_MS = 60_000

export interface Resolution {
  outcome: "approved" | "declined" | "failed"
  actor_id: string
  note: string | null
  /** The rest of the reply, where the gateway itself was asked. */
  columns?: Partial<Transaction>
}

/**
 * Gives an unknown row the outcome that a person has looked up. It calls no gateway. The caller
 * holds the order's lock, and syncs the order afterwards.
 */
export async function resolveUnknown(
  container: MedusaContainer,
  gatewayOrderId: string,
  rowId: string,
  resolution: Resolution,
): Promise<void> {
  await retryOnConflict(() => resolveRow(servicesOf(container), gatewayOrderId, rowId, resolution))
  await followAnswer(container, gatewayOrderId)
}

/** Writes into Medusa what follows from a charge's answered rows. It can be run again. */
export async function followAnswer(
  container: MedusaContainer,
  gatewayOrderId: string,
): Promise<void> {
  const services = servicesOf(container)
  const own = await readChargeSnapshot(services, gatewayOrderId)
  if (!own) return
  // At once, or the sync would list as missing what the person has just told us.
  const step = stepForCharge(own)
  if (step?.do === "record") return recordInMedusa(container, own, step.row)
  await removeNeverSent(services, own)
  if (step?.do === "add_payment") await addPayment(services, own.charge, step.target)
  if (!isOwedItsOrder(own)) return
  await completeCart(container, own.charge).catch((error) =>
    // The cart has changed, or its goods are gone. The Sale stays listed, to be reversed.
    services.logger.warn(
      `First Data could not place an order for ${gatewayOrderId}: ${messageOf(error)}`,
    ),
  )
}

/** Only a Sale is: the shopper of an unconfirmed hold was told that it would not be charged. */
function isOwedItsOrder(own: ChargeSnapshot): boolean {
  const { cart_id, released_at } = own.charge.initial
  const isUsable = cart_id && !released_at && !own.lacksSubscriptions
  return Boolean(isUsable) && !own.order && isOrphan(own) && statusOf(own.charge) === "captured"
}

async function resolveRow(
  { first_data: { ledger } }: Services,
  gatewayOrderId: string,
  rowId: string,
  { outcome, actor_id, note, columns }: Resolution,
): Promise<void> {
  const rows = await ledger.readAround(gatewayOrderId)
  const own = rows.filter((each) => each.gateway_order_id === gatewayOrderId)
  const row = own.find(({ id }) => id === rowId)
  if (row?.outcome !== "unknown") return
  if (own.some((each) => each.outcome === "in_flight")) throw errors.inProgress()
  const quietAt = Math.min(row.deadline.getTime(), row.updated_at.getTime() + GATEWAY_WAIT_MS)
  if (outcome === "failed" && Date.now() < quietAt) {
    const seconds = Math.ceil((quietAt - Date.now()) / 1000)
    throw errors.tooEarly(seconds)
  }
  const answer = { ...columns, outcome, resolved_by: actor_id, resolution_note: note }
  orConflict(await ledger.resolve(row, { ...answer, sequence: nextSequence(rows) }))
}

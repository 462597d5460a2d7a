import type { MedusaContainer } from "@medusajs/framework/types"
import { ABILITIES, type ChargeState } from "../../backends"
import { followUpRow, lookUp, readCharge } from "../calls"
import { servicesOf, type Services } from "../medusa"
import {
  changeAtGateway,
  CHANGED_AT_GATEWAY,
  GATEWAY_ACTOR,
  recoveredReply,
  rowsOf,
  verdictColumns,
} from "../rules"
import type { Charge } from "../rules"
import { auditCharge } from "./audit"
import { resolveUnknown, type Resolution } from "./resolve-unknown"

/** Asks the gateway about a charge, and writes down what became of it. It moves no money. */
export async function syncWithGateway(container: MedusaContainer, charge: Charge): Promise<void> {
  const services = servicesOf(container)
  const { ledger, settings } = services.first_data
  const { initial } = charge
  // First, so that a gateway that cannot be asked is not asked again at every run.
  await ledger.noteLookUp(initial.id, {})
  const found = await lookUp(services, charge)

  const row = rowsOf(charge).find(({ outcome }) => outcome === "unknown")
  if (!row) return typeof found === "string" ? undefined : recordChanges(services, charge, found)
  const { columns } = recoveredReply(row, charge, found, new Date()) ?? {}
  if (!columns) return
  const judged = row === initial && verdictColumns({ ...row, ...columns }, await settings.read())
  await resolveUnknown(container, initial.gateway_order_id, row.id, {
    outcome: columns.outcome as Resolution["outcome"],
    actor_id: GATEWAY_ACTOR,
    note: "The gateway was asked.",
    columns: { ...columns, ...judged },
  })
  // A cart may have become an order, whose entries this closes.
  await auditCharge(services, row)
}

/** Records the captures, refunds and voids that were made in the gateway's own dashboard. */
async function recordChanges(
  services: Services,
  charge: Charge,
  state: ChargeState,
): Promise<void> {
  const { ledger } = services.first_data
  const { id, gateway, gateway_order_id } = charge.initial
  const { dashboard } = ABILITIES[gateway]
  const change = changeAtGateway(charge, state)
  if (!change) return
  if (change.amount === null) {
    const message = `This payment was captured in ${dashboard}, for an amount that only ${dashboard} shows. Do not take another payment for it.`
    return ledger.noteLookUp(id, { reason: CHANGED_AT_GATEWAY, message })
  }
  const row = {
    ...followUpRow(charge, change.operation, change.amount),
    reason: "dashboard",
    message: `Made in ${dashboard}.`,
  }
  // The ledger takes it only as the next row after those that were compared.
  const recorded = await ledger.record({ ...row, created_by: null }, GATEWAY_ACTOR, null)
  const isCapture = recorded?.operation === "postauth"
  // It may have been refunded there too.
  const captured = isCapture && (await readCharge(services, gateway_order_id))
  if (captured) await recordChanges(services, captured, state)
}

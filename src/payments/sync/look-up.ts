import type { MedusaContainer } from "@medusajs/framework/types"
import { ABILITIES, CAPTURED_ELSEWHERE, GONE_AT_GATEWAY } from "../../backends"
import type { ChargeState, LookUpResult } from "../../backends"
import { errors } from "../../errors"
import type { Operation, Transaction } from "../../modules/first-data/models/transaction"
import { money, type Cents } from "../../money"
import { followUpRow, lookUp, readCharge, type LedgerCall } from "../calls"
import { servicesOf, type Services } from "../medusa"
import {
  changeAtGateway,
  GATEWAY_ACTOR,
  orConflict,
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
  if (!row) {
    await noteIfGone(services, initial, found)
    return typeof found === "string" ? undefined : recordChanges(services, charge, found)
  }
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

/** Nobody knows how a voided charge reads, so one that has vanished is for a person to look at. */
async function noteIfGone(
  { first_data: { ledger } }: Services,
  { id, gateway, reason }: Transaction,
  found: LookUpResult,
): Promise<void> {
  const message = `The gateway no longer shows this payment. Check in ${ABILITIES[gateway].dashboard} whether it was voided or refunded there.`
  if (found === "gone" && !reason) await ledger.noteLookUp(id, { reason: GONE_AT_GATEWAY, message })
  if (typeof found === "object" && reason === GONE_AT_GATEWAY)
    await ledger.noteLookUp(id, { reason: null, message: null })
}

/** Records the capture of a charge that `awaitsAmount`, for the amount that the merchant has read. */
export async function recordCapture(
  { first_data }: Services,
  charge: Charge,
  { amount, actor_id, note = null }: { amount?: Cents; actor_id: string; note?: string | null },
): Promise<void> {
  const authorized = charge.initial.amount_cents
  if (!amount) throw errors.invalidField("Enter the amount that was captured.")
  if (amount > authorized) throw errors.captureTooLarge(money(authorized))
  orConflict(
    await first_data.ledger.record(dashboardRow(charge, "postauth", amount), actor_id, note),
  )
}

function dashboardRow(charge: Charge, operation: Operation, amount: Cents): LedgerCall["row"] {
  const message = `Made in ${ABILITIES[charge.initial.gateway].dashboard}.`
  return { ...followUpRow(charge, operation, amount), reason: "dashboard", message }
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
    const message = `This payment was captured in ${dashboard}, and the gateway does not say for how much. Look the amount up there, and record it. Do not take another payment.`
    return ledger.noteLookUp(id, { reason: CAPTURED_ELSEWHERE, message })
  }
  const row = dashboardRow(charge, change.operation, change.amount)
  // The ledger takes it only as the next row after those that were compared.
  const recorded = await ledger.record({ ...row, created_by: null }, GATEWAY_ACTOR, null)
  const isCapture = recorded?.operation === "postauth"
  // It may have been refunded there too.
  const captured = isCapture && (await readCharge(services, gateway_order_id))
  if (captured) await recordChanges(services, captured, state)
}

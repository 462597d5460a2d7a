import type { MedusaContainer } from "@medusajs/framework/types"
import { MathBN, Modules } from "@medusajs/framework/utils"
import { cancelOrderWorkflow } from "@medusajs/medusa/core-flows"
import { readAll } from "../../framework"
import { CREDIT_LINES_WORKFLOW } from "../../internals"
import { isInitial } from "../../modules/first-data/ledger"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { collectionOf, livePayments, rowsOf } from "../rules"
import type { ChargeSnapshot, Order, OrderTransaction, Payment, PaymentRecord } from "../rules"
import { withoutGateway } from "./context"
import { changePayment, dropPayment, removeCaptures } from "./corrections"
import { removeRecord, restorePayment } from "./corrections"
import { readPayment } from "./payment"
import { readOrder } from "./read-order"
import { servicesOf } from "./services"

// Takes out of Medusa what an entry put there before it was taken back. Nothing here reaches the
// gateway, and every step can be run again after a crash.

interface Correction {
  entry: Transaction
  reversal: Transaction
  payment: Payment
  order: Order
}

export async function unrecordInMedusa(
  container: MedusaContainer,
  { charge, order }: ChargeSnapshot,
  reversal: Transaction,
): Promise<void> {
  const services = servicesOf(container)
  const { payment_session_id, takes_back } = reversal
  const entry = rowsOf(charge).find(({ id }) => id === takes_back?.id)
  // The snapshot has no payment for a charge that is no longer approved.
  const payment = payment_session_id && (await readPayment(services, { payment_session_id }))
  if (entry && payment && order) {
    await withoutGateway(services, charge, async () => {
      const correction = { entry, reversal, payment, order }
      await changePayment(services, payment, () => correctPayment(container, correction))
      if (entry.operation === "installment") await cancelIfUnused(container, correction)
    })
  }
  await services.first_data.ledger.noteCorrected(reversal.id)
}

async function correctPayment(container: MedusaContainer, correction: Correction): Promise<void> {
  const services = servicesOf(container)
  const { entry, payment, order } = correction
  if (isInitial(entry) || entry.operation === "postauth") {
    await removeCaptures(services, order, payment)
    if (isInitial(entry)) await dropPayment(services, payment)
    return
  }
  const refund = payment.refunds.find(({ id }) => id === entry.record_id)
  if (refund) {
    await restoreTotal(container, correction, refund)
    // That has given the order a new version, whose summary is the one to correct.
    return removeRecord(services, await readOrder(services, order.id), refund)
  }
  const isOpen = collectionOf(order, payment.payment_collection_id)?.status !== "canceled"
  const wasDropped = entry.operation === "check_return" || (entry.operation === "void" && isOpen)
  if (wasDropped && payment.canceled_at) await restorePayment(services, order, payment)
}

/**
 * Recording a refund lowered the order's total by the part that the order did not owe. Medusa does
 * not tie that credit line to the refund, but made it between the refund and its booking.
 */
async function restoreTotal(
  container: MedusaContainer,
  { order, reversal }: Correction,
  refund: PaymentRecord,
): Promise<void> {
  if (order.status === "canceled") return
  const changes = await readAll<{ created_at: Date; actions: OrderTransaction[] }>(
    servicesOf(container),
    "order_change",
    ["created_at", "actions.amount", "actions.reference_id"],
    { order_id: order.id, change_type: "credit_line", status: "confirmed" },
  )
  if (changes.some(({ actions }) => actions[0]?.reference_id === reversal.id)) return
  const [booking] = await servicesOf(container).order.listOrderTransactions({
    reference_id: refund.id,
  })
  const [from, to] = [new Date(refund.created_at), new Date(booking?.created_at ?? Date.now())]
  const [line] =
    changes.find(({ created_at }) => from <= created_at && created_at <= to)?.actions ?? []
  if (!line) return
  const input = {
    order_id: order.id,
    amount: MathBN.mult(line.amount, -1),
    reference: "first_data_take_back",
    referenceId: reversal.id,
    created_by: reversal.created_by,
  }
  await container.resolve(Modules.WORKFLOW_ENGINE).run(CREDIT_LINES_WORKFLOW, { input })
}

/** The order of a subscription's payment stays, unpaid, once it has goods out or other money. */
async function cancelIfUnused(container: MedusaContainer, correction: Correction): Promise<void> {
  const order = await readOrder(servicesOf(container), correction.order.id)
  if (order?.status !== "pending" || livePayments(...order.payment_collections).length) return
  if (order.items.some(({ detail }) => MathBN.gt(detail.fulfilled_quantity, 0))) return
  const input = { order_id: order.id, canceled_by: correction.reversal.created_by ?? undefined }
  await cancelOrderWorkflow(container).run({ input })
}

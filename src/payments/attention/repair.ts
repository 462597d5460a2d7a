import type { MedusaContainer } from "@medusajs/framework/types"
import { MathBN, Modules, PaymentEvents } from "@medusajs/framework/utils"
import { capturePaymentWorkflow } from "@medusajs/medusa/core-flows"
import { dollars } from "../../gateway"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { toCents } from "../amounts"
import {
  cancelSession,
  refreshCollection,
  removeRecord,
  setCapturedAt,
} from "../medusa/corrections"
import type { Order } from "../medusa/order"
import { bookOnOrder, readPayment, type Payment, type PaymentRecord } from "../medusa/payment"
import { withoutGateway } from "../payment-request"
import { servicesOf, type Services } from "../services"
import { neverSent, notRecorded, type Books } from "./books"
import { readBooks } from "./review"

// Brings Medusa's records into line with the ledger. Nothing here reaches the gateway, and every
// step can be run again after a crash.

/** Part of every refund in Medusa, which registers it but does not export it. */
const CREDIT_LINES_WORKFLOW = "create-order-refund-credit-lines"

interface Gap {
  row: Transaction
  payment: Payment
  order: Order
}

/** Runs a change that Medusa may follow by reopening a canceled collection. */
export async function changing(
  services: Services,
  { payment, order }: Books,
  change: () => Promise<unknown>,
): Promise<void> {
  const id = payment?.payment_collection_id
  const wasCanceled = order?.payment_collections.some(
    (each) => each.id === id && each.status === "canceled",
  )
  await change()
  if (id) await refreshCollection(services, id, wasCanceled ?? false)
}

export async function removeNeverSent(services: Services, books: Books): Promise<void> {
  for (const record of neverSent(books)) {
    await changing(services, books, () => removeRecord(services, record))
  }
}

/** Writes into Medusa what the gateway has done, oldest first. */
export async function recordMissing(container: MedusaContainer, first: Books): Promise<void> {
  const services = servicesOf(container)
  for (const row of notRecorded(first)) {
    const books = await readBooks(services, row.gateway_order_id)
    const { payment, order } = books ?? {}
    if (!books || !payment || !order) return
    const gap = { row, payment, order }
    await changing(services, books, () =>
      withoutGateway(async () => {
        // A capture or refund that never left would use up the room for the real one.
        await removeNeverSent(services, books)
        if (row.operation === "check_return") return recordReturn(services, gap)
        if (row.operation === "void" && !row.record_id) return recordCancel(services, gap)
        const isRefund = row.operation === "credit" || row.operation === "void"
        return isRefund ? recordRefund(container, gap) : recordCapture(container, gap)
      }),
    )
  }
}

async function recordCancel(services: Services, { payment }: Gap): Promise<void> {
  await cancelSession(services, payment.payment_session_id)
  await services.payment.cancelPayment(payment.id)
}

/** Not a refund, which would show the customer as paid back and lower the order's total. */
async function recordReturn(services: Services, gap: Gap): Promise<void> {
  for (const capture of gap.payment.captures) await removeRecord(services, capture)
  await setCapturedAt(services, gap.payment.id, null)
  await recordCancel(services, gap)
}

async function recordCapture(container: MedusaContainer, gap: Gap): Promise<void> {
  const services = servicesOf(container)
  const { row, payment, order } = gap
  const isWhole = row.amount_cents === toCents(payment.amount)
  const kept = payment.captures.filter(({ id }) => id === (row.record_id ?? id))
  if (!kept.length) {
    const amount = isWhole ? payment.amount : dollars(row.amount_cents)
    const input = { payment_id: payment.id, amount, captured_by: row.created_by ?? undefined }
    await capturePaymentWorkflow(container).run({ input })
    return
  }
  if (isWhole && !payment.captured_at) await setCapturedAt(services, payment.id, new Date())
  await bookOnOrder(services, order.id, "capture", kept)
  await services.event_bus.emit({ name: PaymentEvents.CAPTURED, data: { id: payment.id } })
}

/** Medusa's own workflow would fail on a canceled order, after it had made the refund. */
async function recordRefund(container: MedusaContainer, gap: Gap): Promise<void> {
  const services = servicesOf(container)
  const { row, payment, order } = gap
  const kept = payment.refunds.find(({ id }) => id === row.record_id)
  const refund = kept && kept.status !== "pending" ? kept : await refundAgain(services, gap, kept)

  // The part that the order does not already owe the customer lowers its total.
  const owed = MathBN.max(0, MathBN.mult(order.summary.pending_difference, -1))
  const amount = MathBN.sub(refund.amount, owed)
  if (order.status !== "canceled" && toCents(amount) > 0) {
    const input = { order_id: order.id, amount }
    await container.resolve(Modules.WORKFLOW_ENGINE).run(CREDIT_LINES_WORKFLOW, { input })
  }
  await bookOnOrder(services, order.id, "refund", [refund])
  await services.event_bus.emit({ name: PaymentEvents.REFUNDED, data: { id: payment.id } })
}

/** Keeps the lost refund's key, so that a client that sends it again gets a replay. */
async function refundAgain(
  services: Services,
  { row, payment }: Gap,
  pending: PaymentRecord | undefined,
): Promise<PaymentRecord> {
  const select = ["id", "amount", "raw_amount", "note", "idempotency_key", "refund_reason_id"]
  const [lost] = await services.payment.listRefunds(
    { id: row.record_id ?? "" },
    { select, withDeleted: true },
  )
  if (pending) await removeRecord(services, pending)
  await services.payment.refundPayment({
    payment_id: payment.id,
    amount: lost?.raw_amount ?? dollars(row.amount_cents),
    created_by: row.created_by ?? undefined,
    note: lost?.note ?? undefined,
    refund_reason_id: lost?.refund_reason_id ?? undefined,
    idempotency_key: lost?.idempotency_key ?? undefined,
  })
  const before = payment.refunds.filter((each) => each !== pending)
  const after = await readPayment(services, { id: payment.id })
  const refund = after?.refunds.find(({ id }) => !before.some((each) => each.id === id))
  if (!refund) throw new Error(`Medusa made no refund on payment ${payment.id}.`)
  return refund
}

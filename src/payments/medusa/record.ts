import type { MedusaContainer } from "@medusajs/framework/types"
import { MathBN, Modules, PaymentEvents } from "@medusajs/framework/utils"
import { toCents, totalOf } from "../../framework"
import { CREDIT_LINES_WORKFLOW } from "../../internals"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { dollars } from "../../money"
import { collectionOf, goodwillIn, isRefund, misbookedOn, neverSent } from "../rules"
import type { ChargeSnapshot, Order, Payment, PaymentRecord } from "../rules"
import { withoutGateway } from "./context"
import {
  changePayment,
  dropPayment,
  removeCaptures,
  removeRecord,
  resizePayment,
  setCapturedAt,
  unbook,
} from "./corrections"
import { bookOnOrder, capturePayment, readPayment } from "./payment"
import { readOrder } from "./read-order"
import { servicesOf, type Services } from "./services"

// Brings Medusa's records into line with the ledger. Nothing here reaches the gateway, and every
// step can be run again after a crash.

interface Gap {
  row: Transaction
  payment: Payment
  order: Order
}

export async function removeNeverSent(services: Services, snapshot: ChargeSnapshot): Promise<void> {
  const { payment, order } = snapshot
  if (!payment) return
  for (const record of neverSent(snapshot)) {
    await changePayment(services, payment, () => removeRecord(services, order, record))
  }
}

/** Writes into Medusa one thing that the gateway has done. */
export async function recordInMedusa(
  container: MedusaContainer,
  snapshot: ChargeSnapshot,
  row: Transaction,
): Promise<void> {
  const services = servicesOf(container)
  const { charge, payment, order } = snapshot
  if (!payment || !order) return
  const gap = { row, payment, order }
  // A capture or refund that never left would use up the room for the real one.
  await removeNeverSent(services, snapshot)
  await changePayment(services, payment, () =>
    withoutGateway(services, charge, async () => {
      if (row.operation === "check_return") return recordReturn(services, gap)
      await unbook(services, order, misbookedOn(order, payment).transactions)
      return isRefund(row) ? recordRefund(container, gap) : recordCapture(container, gap)
    }),
  )
}

/** Not a refund, which would show the customer as paid back and lower the order's total. */
async function recordReturn(services: Services, { payment, order }: Gap): Promise<void> {
  await removeCaptures(services, order, payment)
  await dropPayment(services, payment)
}

async function recordCapture(container: MedusaContainer, gap: Gap): Promise<void> {
  const services = servicesOf(container)
  const { row, order } = gap
  const payment = await withRoomFor(services, gap)
  const isWhole = row.amount_cents === toCents(payment.amount)
  const kept = payment.captures.filter(({ id }) => id === (row.record_id ?? id))
  if (!kept.length) {
    const amount = isWhole ? payment.amount : dollars(row.amount_cents)
    return capturePayment(container, { ...payment, amount }, row.created_by ?? undefined)
  }
  if (isWhole && !payment.captured_at) await setCapturedAt(services, payment.id, new Date())
  await bookOnOrder(services, order.id, "capture", kept)
  await services.event_bus.emit({ name: PaymentEvents.CAPTURED, data: { id: payment.id } })
}

/** A payment shrinks with its order, but a capture that was made at the gateway need not have. */
async function withRoomFor(services: Services, { row, payment, order }: Gap): Promise<Payment> {
  const collection = collectionOf(order, payment.payment_collection_id)
  if (!collection || row.amount_cents <= toCents(payment.amount)) return payment
  const amount = dollars(row.amount_cents)
  const collectionAmount = MathBN.sum(MathBN.sub(collection.amount, payment.amount), amount)
  await resizePayment(services, { do: "resize", payment, amount, collectionAmount })
  return { ...payment, amount }
}

/** Medusa's own workflow would fail on a canceled order, after it had made the refund. */
async function recordRefund(container: MedusaContainer, gap: Gap): Promise<void> {
  const services = servicesOf(container)
  const { row, payment } = gap
  const kept = payment.refunds.find(({ id }) => id === row.record_id)
  const refund = kept && kept.status !== "pending" ? kept : await refundAgain(services, gap, kept)

  const order = (await readOrder(services, gap.order.id)) ?? gap.order
  const amount = goodwillIn(refund, order)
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
  if (pending) await removeRecord(services, undefined, pending)
  const before = payment.refunds.filter((each) => each !== pending)
  const left = MathBN.sub(totalOf(payment.captures), totalOf(before))
  await services.payment.refundPayment({
    payment_id: payment.id,
    amount:
      lost?.raw_amount ?? (toCents(left) === row.amount_cents ? left : dollars(row.amount_cents)),
    created_by: row.created_by ?? undefined,
    note: lost?.note ?? undefined,
    refund_reason_id: lost?.refund_reason_id ?? undefined,
    idempotency_key: lost?.idempotency_key ?? undefined,
  })
  const after = await readPayment(services, { id: payment.id })
  const refund = after?.refunds.find(({ id }) => !before.some((each) => each.id === id))
  if (!refund) throw new Error(`Medusa made no refund on payment ${payment.id}.`)
  return refund
}

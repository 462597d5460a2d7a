import type { MedusaContainer } from "@medusajs/framework/types"
import { createOrderPaymentCollectionWorkflow } from "@medusajs/medusa/core-flows"
import { dollars } from "../../gateway"
import type { Installment } from "../../modules/first-data/models/installment"
import type { Mark } from "../../modules/first-data/recurring/installments"
import { attach } from "../attach"
import { subjectLock } from "../attention/subjects"
import { readCharge } from "../charges"
import { messageOf, notFound, refused } from "../errors"
import { withLock } from "../lock"
import { announceOrder } from "../medusa/announce"
import { livePayments, readOrder } from "../medusa/order"
import { bookOnOrder } from "../medusa/payment"
import { dayOf } from "../rules/dates"
import { servicesOf, type Services } from "../services"
import { createInstallmentOrder, reserveItems } from "./installment-order"
import { readBill } from "./periodic-call"

export interface Marking {
  ids: string[]
  state: Mark["state"]
  actor_id: string
  note?: string | null
}

/** Takes a merchant's word, from the gateway's report. Marks all of them or none. */
export async function markInstallments(
  container: MedusaContainer,
  marking: Marking,
): Promise<void> {
  const { installments } = servicesOf(container).first_data
  const { ids, state, actor_id, note = null } = marking
  const rows = await installments.byIds(ids)
  if (rows.length < new Set(ids).size) throw notFound("scheduled payment")
  const paid = rows.find((row) => row.state === "paid")
  if (paid && state === "failed") {
    throw refused(
      `The payment due on ${paid.due_date} is already marked as paid, and has an order.`,
      "already_paid",
    )
  }
  for (const id of ids) await installments.mark(id, { state, note, marked_by: actor_id })
  if (state === "paid") await finishInstallments(container, ids)
}

/** Makes the orders of paid installments. What fails here, the scheduled check tries again. */
export async function finishInstallments(
  container: MedusaContainer,
  ids?: string[],
): Promise<void> {
  const services = servicesOf(container)
  for (const id of ids ?? (await services.first_data.installments.unordered())) {
    await finish(container, id).catch((error) =>
      services.logger.error(`First Data could not make the order of ${id}: ${messageOf(error)}`),
    )
  }
}

/** Every step looks first at what an earlier run has left. */
async function finish(container: MedusaContainer, id: string): Promise<void> {
  const services = servicesOf(container)
  const { installments } = services.first_data
  const { schedule_id, due_date } = (await installments.find(id)) ?? {}
  const chargeId = `${schedule_id}-${due_date}`

  await withLock(services, subjectLock(chargeId), async () => {
    const installment = await installments.find(id)
    const order_id = installment?.order_id
    if (!order_id || installment.ordered_at) return
    const amount = dollars(installment.amount_cents)

    if (!(await readOrder(services, order_id)))
      await createInstallmentOrder(services, installment, order_id)
    let order = await readOrder(services, order_id)
    if (!order?.payment_collections.length) {
      await createOrderPaymentCollectionWorkflow(container).run({
        input: { order_id, amount: Number(amount) },
      })
      order = await readOrder(services, order_id)
    }
    const collection = order?.payment_collections[0]
    if (!(await readCharge(services, chargeId)))
      await record(services, installment, chargeId, order_id)
    const charge = await readCharge(services, chargeId)
    if (!collection || !charge) throw new Error("Its payment collection or ledger row is missing.")

    const [payment] = livePayments(collection)
    if (payment) await bookOnOrder(services, order_id, "capture", payment.captures)
    else await attach(services, charge, { orderId: order_id, collectionId: collection.id, amount })
    await reserveItems(container, order_id)
    await installments.setOrdered(id)
    await announceOrder(services, order_id)
  })
}

/** A ledger row of its own lets the payment be refunded like any other. */
async function record(
  services: Services,
  { schedule_id, due_date, amount_cents, marked_by, note }: Installment,
  gateway_order_id: string,
  order_id: string,
): Promise<void> {
  const bill = await readBill(services, schedule_id)
  const charged = bill?.rows.findLast(
    (row) => row.outcome === "approved" && dayOf(row.created_at) < due_date,
  )
  if (!charged) throw new Error("Its schedule has no approved ledger row.")
  const { environment, store_number, mode, brand, last4, exp_month, exp_year } = charged
  const row = {
    ...{ environment, store_number, mode, brand, last4, exp_month, exp_year },
    ...{ gateway_order_id, schedule_id, order_id, amount_cents },
    scope: order_id,
    sequence: 1,
    operation: "installment",
    method: "card",
    message: `Due on ${due_date}, and marked as paid from the gateway's report.`,
  } as const
  await services.first_data.ledger.record(row, marked_by ?? "", note)
}

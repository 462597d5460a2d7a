import type { MedusaContainer } from "@medusajs/framework/types"
import { dayOf } from "../../dates"
import { errors, messageOf } from "../../errors"
import { pick } from "../../framework"
import { accountOf } from "../../modules/first-data/ledger"
import type { Installment } from "../../modules/first-data/models/installment"
import type { Mark } from "../../modules/first-data/subscriptions/installments"
import { dollars } from "../../money"
import { readCharge } from "../calls"
import {
  addPayment,
  announceOrder,
  bookOnOrder,
  createCollection,
  orderLock,
  readOrder,
  servicesOf,
  withLock,
} from "../medusa"
import type { Services } from "../medusa"
import { livePayments, nextSequence } from "../rules"
import { replaceDeletedOptions } from "./deleted"
import { announcePayments } from "./emit-events"
import { createInstallmentOrder, reserveItems } from "./installment-order"
import { readHistory, readSubscription, readSubscriptionSnapshot } from "./read-snapshot"
import { orderFor } from "./renewal"
import { subscriptionStateOf } from "./rules/history"

export interface Marking {
  ids: string[]
  state: Mark["state"]
  actor_id: string
  note?: string | null
  /** A failure that does not make its subscription past due. */
  excused?: boolean
}

/** Takes a merchant's word, from the gateway's report. Marks all of them or none. */
export async function markInstallments(
  container: MedusaContainer,
  marking: Marking,
): Promise<void> {
  const services = servicesOf(container)
  const { installments, ledger } = services.first_data
  const { ids, state, actor_id, note = null, excused = false } = marking
  const rows = await installments.byIds(ids)
  if (rows.length < new Set(ids).size) throw errors.notFound("scheduled payment")
  const paid = rows.find((row) => row.state === "paid")
  if (paid && state === "failed") {
    throw errors.alreadyPaid(paid.due_date)
  }
  const subscriptionIds = [...new Set(rows.map(({ schedule_id }) => schedule_id))]
  // If this is cut off, that sync emits the events, even for a subscription that has ended.
  await ledger.scheduleReview(await ledger.ofGatewayOrders(subscriptionIds), new Date(), new Date())
  for (const row of rows) {
    const orderId = await keptOrderOf(services, row)
    await installments.mark(row.id, { state, note, excused, marked_by: actor_id }, orderId)
  }
  for (const id of subscriptionIds) await noteState(services, id)
  if (state === "paid") await finishInstallments(container, ids)
  else for (const id of subscriptionIds) await announcePayments(services, id)
}

/** A mark can make a subscription past due, or end that. Its lists need not wait for the sync. */
async function noteState(services: Services, id: string): Promise<void> {
  const { history } = (await readSubscription(services, id)) ?? {}
  const state = history && subscriptionStateOf(history, dayOf(new Date()))
  await services.first_data.subscriptions.update(id, { state })
}

/** An order that outlived a taken-back mark gets the payment, so that nothing is shipped twice. */
async function keptOrderOf(services: Services, row: Installment): Promise<string | undefined> {
  if (!row.marked_at) return undefined
  const id = await services.first_data.ledger.formerOrderOf(row.schedule_id, row.due_date)
  const order = id ? await readOrder(services, id) : undefined
  return order?.status === "canceled" ? undefined : order?.id
}

/** Makes the orders of paid installments. What fails here, the scheduled check tries again. */
export async function finishInstallments(
  container: MedusaContainer,
  ids: string[],
  stopAt = Infinity,
): Promise<void> {
  const services = servicesOf(container)
  for (const id of ids) {
    if (Date.now() > stopAt) return
    await finish(container, id).catch((error) =>
      services.logger.error(`First Data could not make the order of ${id}: ${messageOf(error)}`),
    )
  }
}

/** Every step looks first at what an earlier run has left. */
async function finish(container: MedusaContainer, id: string): Promise<void> {
  const services = servicesOf(container)
  const { installments } = services.first_data
  const { schedule_id, due_date, order_id } = (await installments.find(id)) ?? {}
  if (!order_id) return
  const chargeId = `${schedule_id}-${due_date}`

  await withLock(services, orderLock(order_id), async () => {
    const installment = await installments.find(id)
    if (installment?.order_id !== order_id || installment.ordered_at) return
    const amount = dollars(installment.amount_cents)

    if (!(await readOrder(services, order_id))) {
      const snapshot = await readSubscriptionSnapshot(services, installment.schedule_id)
      const { buyer, contents } = await orderFor(container, snapshot, installment)
      await createInstallmentOrder(services, installment, buyer, contents)
    }
    let order = await readOrder(services, order_id)
    if (!order?.payment_collections.length) {
      await createCollection(container, order_id, amount)
      order = await readOrder(services, order_id)
    }
    const collection = order?.payment_collections[0]
    if (!(await readCharge(services, chargeId)))
      await record(services, installment, chargeId, order_id)
    const charge = await readCharge(services, chargeId)
    if (!collection || !charge) throw new Error("Its payment collection or ledger row is missing.")

    const payment = livePayments(collection).find(
      (each) => each.payment_session_id === charge.initial.payment_session_id,
    )
    if (payment) await bookOnOrder(services, order_id, "capture", payment.captures)
    else
      await addPayment(services, charge, { orderId: order_id, collectionId: collection.id, amount })
    await replaceDeletedOptions(services, order_id)
    const isNewOrder = charge.initial.sequence === 1
    if (isNewOrder) await reserveItems(container, order_id)
    await installments.setOrdered(id)
    if (isNewOrder) await announceOrder(services, order_id)
    await announcePayments(services, installment.schedule_id)
  })
}

/** A ledger row of its own lets the payment be refunded like any other. */
async function record(
  services: Services,
  { schedule_id, due_date, amount_cents, marked_by, note }: Installment,
  gateway_order_id: string,
  order_id: string,
): Promise<void> {
  const history = await readHistory(services, schedule_id)
  const charged = history?.rows.findLast(
    (row) => row.outcome === "approved" && dayOf(row.created_at) < due_date,
  )
  if (!charged) throw new Error("Its subscription has no approved ledger row.")
  const earlier = await services.first_data.ledger.read(order_id)
  const row = {
    ...accountOf(charged),
    ...pick(charged, ["brand", "last4", "exp_month", "exp_year"]),
    gateway_order_id,
    schedule_id,
    order_id,
    amount_cents,
    scope: order_id,
    sequence: nextSequence(earlier.filter((each) => each.gateway_order_id !== gateway_order_id)),
    operation: "installment",
    method: "card",
    message: `Due on ${due_date}, and marked as paid from the gateway's report.`,
  } as const
  await services.first_data.ledger.record(row, marked_by ?? "", note)
}

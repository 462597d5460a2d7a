import { isAboutNewAddress } from "../../modules/first-data/attention-list"
import type { AttentionKind } from "../../modules/first-data/models/attention"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { readCartIdOfOrder, readOrder, readOrderIdOfCart, readPayment } from "../medusa"
import type { Services } from "../medusa"
import { belongsTo, chargesOf, isOld, isOrphan, paymentsIn } from "../rules"
import type { ChargeSnapshot, OrderSnapshot } from "../rules"
import { hasItsSubscriptions } from "../subscriptions"

const REVERSAL_KINDS: AttentionKind[] = ["approval_without_order", "reversal_failed"]

/** The snapshot that a ledger row belongs to: its order's, or its cart's while that has no order. */
export async function snapshotIdOf(services: Services, row: Transaction): Promise<string> {
  if (row.order_id || !row.cart_id) return row.order_id ?? row.scope
  return (await readOrderIdOfCart(services, row.cart_id)) ?? row.scope
}

/** The same for an entry's subject, which is an order's id or a gateway order id. */
export async function snapshotIdOfSubject(services: Services, subject: string): Promise<string> {
  const row = await services.first_data.ledger.firstOf(subject)
  return row ? snapshotIdOf(services, row) : subject
}

/** Reads the ledger first: then every record that its rows name is already in Medusa. */
export async function readSnapshot(services: Services, id: string): Promise<OrderSnapshot> {
  const { ledger, settings, attention } = services.first_data
  const now = new Date()
  const [cartId, ofOrder] = await Promise.all([readCartIdOfOrder(services, id), ledger.ofOrder(id)])
  const scopes = new Set([cartId ?? id, ...ofOrder.map(({ scope }) => scope)])
  const rowsByScope = await Promise.all([...scopes].map((scope) => ledger.read(scope)))
  const charges = rowsByScope
    .flatMap((rows) => chargesOf(rows))
    .filter(({ initial }) => belongsTo({ id, cartId }, initial))
    .sort((a, b) => a.initial.created_at.getTime() - b.initial.created_at.getTime())
  const subjects = charges.map(({ initial }) => initial.gateway_order_id)
  const [order, { capture_on_fulfillment }, kept] = await Promise.all([
    readOrder(services, id),
    settings.read(),
    attention.dismissedAmong(subjects, REVERSAL_KINDS),
  ])
  // The total of an order with a new address is in doubt until the merchant has answered for it.
  const capturesOnFulfillment =
    capture_on_fulfillment && !(await attention.openOf(id)).some(isAboutNewAddress)
  const snapshots = charges.map((charge) => {
    const isKept = kept.includes(charge.initial.gateway_order_id)
    return addMedusaSide(services, { charge, order, isKept, now })
  })
  return {
    id,
    cartId,
    order,
    now,
    charges: await Promise.all(snapshots),
    verifications: rowsByScope
      .flat()
      .filter((row) => row.operation === "verification" && belongsTo({ id, cartId }, row)),
    hasSubscriptions: rowsByScope.flat().some(({ terms }) => terms !== null),
    capturesOnFulfillment,
  }
}

export async function readChargeSnapshot(
  services: Services,
  gatewayOrderId: string,
): Promise<ChargeSnapshot | undefined> {
  const { charges } = await readSnapshot(
    services,
    await snapshotIdOfSubject(services, gatewayOrderId),
  )
  return charges.find(({ charge }) => charge.initial.gateway_order_id === gatewayOrderId)
}

async function addMedusaSide(
  services: Services,
  known: Omit<ChargeSnapshot, "payment">,
): Promise<ChargeSnapshot> {
  const { charge, order, now } = known
  const { initial } = charge
  const payment_session_id = charge.isCurrent ? initial.payment_session_id : null
  const onOrder = paymentsIn(...(order?.payment_collections ?? [])).find(
    (each) => each.payment_session_id === payment_session_id,
  )
  const payment = payment_session_id
    ? (onOrder ?? (await readPayment(services, { payment_session_id })))
    : undefined
  // While a cart is being completed it has an order that may yet be rolled back.
  const isPastCheckout =
    initial.order_id !== null || initial.resolved_at !== null || isOld(initial.created_at, now)
  const snapshot = { ...known, payment, order: isPastCheckout ? order : undefined }
  return {
    ...snapshot,
    lacksSubscriptions: isOrphan(snapshot) && !(await hasItsSubscriptions(services, initial)),
  }
}

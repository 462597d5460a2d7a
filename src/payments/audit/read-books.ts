import type { AttentionKind } from "../../modules/first-data/models/attention"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { readCartIdOfOrder, readOrder, readOrderIdOfCart, readPayment } from "../medusa"
import type { Services } from "../medusa"
import { billsOf, chargesOf, isOld, isOrphan, paymentsIn } from "../rules"
import type { Books, ChargeBooks } from "../rules"
import { hasItsSchedules, startedNoSchedule } from "./plans"
import { readBooksOfBill } from "./read-schedule"

const GIVING_BACK: AttentionKind[] = ["approval_without_order", "reversal_failed"]

/** The books that a ledger row belongs to: its order's, or its cart's while that has no order. */
export async function booksIdOf(services: Services, row: Transaction): Promise<string> {
  if (row.order_id || !row.cart_id) return row.order_id ?? row.scope
  return (await readOrderIdOfCart(services, row.cart_id)) ?? row.scope
}

/** The same for an entry's subject, which is an order's id or a gateway order id. */
export async function booksIdOfSubject(services: Services, subject: string): Promise<string> {
  const row = await services.first_data.ledger.firstOf(subject)
  return row ? booksIdOf(services, row) : subject
}

/** Reads the ledger first: then every record that its rows name is already in Medusa. */
export async function readBooks(services: Services, id: string): Promise<Books> {
  const { ledger, settings, attention, plans } = services.first_data
  const now = new Date()
  const cartId = await readCartIdOfOrder(services, id)
  const ownScope = cartId ?? id
  const scopes = new Set([ownScope, ...(await ledger.ofOrder(id)).map(({ scope }) => scope)])
  const rowsByScope = await Promise.all([...scopes].map((scope) => ledger.read(scope)))
  const belongs = (row: Transaction): boolean =>
    row.order_id ? row.order_id === id : row.scope === ownScope
  const charges = rowsByScope
    .flatMap((rows) => chargesOf(rows))
    .filter(({ opening }) => belongs(opening))
    .sort((a, b) => a.opening.created_at.getTime() - b.opening.created_at.getTime())
  const bills = rowsByScope.flatMap((rows) => billsOf(rows)).filter(({ submit }) => belongs(submit))

  const subjects = charges.map(({ opening }) => opening.gateway_order_id)
  const [order, { capture_on_fulfillment }, kept] = await Promise.all([
    readOrder(services, id),
    settings.read(),
    attention.dismissedAmong(subjects, GIVING_BACK),
  ])
  const edited = order && order.version > 1 ? order : undefined
  const placedAt = order && isOld(order.created_at, now) && new Date(order.created_at)
  return {
    ...{ id, cartId, order, now },
    schedules: await Promise.all(bills.map((bill) => readBooksOfBill(services, bill))),
    plans: await plans.ofVariants(edited?.items.map(({ variant_id }) => variant_id) ?? []),
    charges: await Promise.all(
      charges.map((charge) => {
        const isKept = kept.includes(charge.opening.gateway_order_id)
        return addMedusaSide(services, { charge, order, isKept, now })
      }),
    ),
    capturesOnFulfillment: capture_on_fulfillment,
    lacksSchedules:
      cartId && placedAt ? await startedNoSchedule(services, cartId, placedAt) : false,
  }
}

export async function readChargeBooksOf(
  services: Services,
  gatewayOrderId: string,
): Promise<ChargeBooks | undefined> {
  const { charges } = await readBooks(services, await booksIdOfSubject(services, gatewayOrderId))
  return charges.find(({ charge }) => charge.opening.gateway_order_id === gatewayOrderId)
}

async function addMedusaSide(
  services: Services,
  known: Omit<ChargeBooks, "payment">,
): Promise<ChargeBooks> {
  const { charge, order, now } = known
  const { opening } = charge
  const payment_session_id = charge.isCurrent ? opening.payment_session_id : null
  const onOrder = paymentsIn(...(order?.payment_collections ?? [])).find(
    (each) => each.payment_session_id === payment_session_id,
  )
  const payment = payment_session_id
    ? (onOrder ?? (await readPayment(services, { payment_session_id })))
    : undefined
  // While a cart is being completed it has an order that may yet be rolled back.
  const isPastCheckout = opening.order_id ?? opening.resolved_at ?? isOld(opening.created_at, now)
  const books = { ...known, payment, order: isPastCheckout ? order : undefined }
  return {
    ...books,
    lacksSchedules: isOrphan(books) && !(await hasItsSchedules(services, opening)),
  }
}

import type { Json } from "../../support"
import { centsOf } from "../../support/money"
import { isOurs, netOf, oidOf, sum, where } from "../world"
import { chargesOf, dollars, isCanceled, isListed, type Check } from "./check"

const SIGNS: Record<string, number> = {
  sale: 1,
  forced_ticket: 1,
  installment: 1,
  postauth: 1,
  credit: -1,
}

const has = (rows: Json[], operation: string) =>
  where(where(rows, "outcome", "approved"), "operation", operation).length > 0

/** In cents. The gateway does not hear of a returned check, so this does not count one. */
export function netCapturedBy(rows: Json[]): number {
  if (has(rows, "void")) return 0
  const approved = where(rows, "outcome", "approved")
  return approved.reduce((total, row) => total + (SIGNS[row.operation] ?? 0) * row.amount_cents, 0)
}

export const ledgerMatchesGateway: Check = function* ({ after: world }) {
  const { ledger, gateway, entries, installments } = world
  for (const { id } of where(ledger, "outcome", "in_flight")) yield `${id} is still in flight.`
  for (const oid of new Set([...gateway.orders.map(({ oid }) => oid), ...ledger.map(oidOf)])) {
    const charges = chargesOf(world).filter(({ initial }) => oidOf(initial) === oid)
    if (
      charges.some(({ listed }) =>
        listed.some((kind) => /unknown|interrupted|unseen|elsewhere/.test(kind)),
      )
    )
      continue
    const inLedger = charges.reduce((total, { rows }) => total + netCapturedBy(rows), 0)

    // A scheduled payment is in the list of payments due until the merchant marks it.
    const due = where(where(installments, "schedule_id", oid), "state", "expected")
    const made = where(where(gateway.bills, "oid", oid)[0]?.payments ?? [], "approved", true)
    const unmarked = made.filter(({ date }) => where(due, "due_date", date).length > 0)
    const atGateway = sum(where(gateway.orders, "oid", oid), "net") - sum(unmarked, "cents")
    const isSubscriptionListed = where(entries, "subject", oid).length > 0 && made.length > 0
    if (inLedger !== atGateway && !isSubscriptionListed) {
      yield `${oid}: the ledger has captured ${dollars(inLedger)}, the gateway ${dollars(atGateway)}.`
    }
  }
}

export const chargeIdsAreClovers: Check = function* ({ after: { ledger, gateway } }) {
  const calls = where(where(ledger, "gateway", "clover"), "takes_back", null)
  for (const { id, gateway_order_id, charge_id, outcome } of calls) {
    const [charge] = where(gateway.orders, "oid", gateway_order_id)
    if (outcome === "approved" && !charge) yield `${id} is approved, and Clover has no such charge.`
    if (charge && charge_id && charge_id !== charge.chargeId) yield `${id} names another charge.`
  }
}

export const paymentsMatchLedger: Check = function* ({ after: world }) {
  const charges = chargesOf(world)
  for (const { initial, rows, payment, order, listed } of charges) {
    if (listed.length) continue
    const captured = has(rows, "check_return") ? 0 : netCapturedBy(rows)
    // Medusa allows a refund of one cent more than was captured.
    const inMedusa = order ? Math.max(0, centsOf(netOf(payment))) : 0
    const id = initial.gateway_order_id
    if (inMedusa !== captured)
      yield `${id}: orders show ${dollars(inMedusa)} of ${dollars(captured)} captured.`
    if (order && isCanceled(order) && captured > 0)
      yield `${id}: a canceled order is still charged.`
  }
  for (const payment of world.orders.flatMap(({ payments }) => payments).filter(isOurs)) {
    const isBacked = charges.some((charge) => charge.payment === payment)
    if (!isBacked && centsOf(netOf(payment)) > 0) yield `${payment.id} has no charge.`
  }
}

export const ordersMatchPayments: Check = function* ({ after: world }) {
  for (const order of world.orders) {
    const ours = order.payments.filter(isOurs)
    if (!ours.length || isListed(world, order)) continue
    const others = order.payments
      .filter((payment: Json) => !isOurs(payment))
      // Canceling an order books a refund under its payment's id.
      .flatMap((payment: Json) => [payment, ...payment.captures, ...payment.refunds])
    const own = order.transactions.filter(
      ({ reference_id }: Json) => !where(others, "id", reference_id).length,
    )
    const paid = ours.reduce((total: number, payment: Json) => total + netOf(payment), 0)
    if (differ(sum(own), paid)) {
      yield `The order's transactions come to ${sum(own)}, its captures less refunds to ${paid}.`
    }
    const [shown, booked] = [Number(order.summary.transaction_total), sum(order.transactions)]
    if (differ(shown, booked)) yield `The order shows ${shown} as paid, its transactions ${booked}.`
  }
}

/** Dollars, by half a cent or more. */
const differ = (a: number, b: number) => centsOf(Math.abs(a - b)) > 0

export const subscriptionsHaveOrders: Check = function* ({ after: world }) {
  for (const { oid, state } of world.gateway.bills) {
    if (where(world.entries, "subject", oid).length) continue
    const [schedule] = where(world.schedules, "id", oid)
    const [order] = where(world.orders, "id", schedule?.order_id)
    const isRunning = state === "active"
    if (isRunning !== (schedule?.state === "active")) {
      yield `${oid} is ${state} at the gateway, and ${schedule?.state} in the store.`
    }
    if (isRunning && (!order || isCanceled(order))) yield `${oid} goes on without its order.`
  }
}

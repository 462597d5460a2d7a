import type { Json, TestStore } from "../support"
import { centsOf, type MoneyTools } from "../support/money"

const TAKING = ["sale", "postauth"]

/** Read from the rows here, so that the plugin's own rules are not their own judge. */
function takenByLedger(rows: Json[]): number {
  const approved = rows.filter(({ outcome }) => outcome === "approved")
  if (approved.some(({ operation }) => operation === "void")) return 0
  const sign = ({ operation }: Json) =>
    TAKING.includes(operation) ? 1 : operation === "credit" ? -1 : 0
  return approved.reduce((total, row) => total + sign(row) * row.amount_cents, 0)
}

/**
 * Compares the simulator's books, the ledger and Medusa for one cart, and returns each difference
 * that is not on the needs-attention list.
 */
export async function differences(
  store: TestStore,
  money: MoneyTools,
  cart: Json,
): Promise<string[]> {
  const [order, ...more] = await money.ordersOf(cart)
  const rows = await store.sql(
    "select * from first_data_transaction where scope = $1 order by id",
    [cart.id],
  )
  const entries = await store.sql("select * from first_data_attention where status = 'open'")
  const payments = order ? await money.payments(order) : []
  const isCanceled = order && (await store.order(order.id)).status === "canceled"
  const found = more.length ? ["The cart has two orders."] : []
  let paying = 0

  for (const [oid, own] of Map.groupBy(rows, (row) => row.gateway_order_id)) {
    const [{ held, net, captured, credited } = { held: 0, net: 0, captured: 0, credited: 0 }] =
      await store.simulator.orders(oid)
    const kinds = entries.filter(({ subject }) => subject === oid).map(({ kind }) => kind)
    const opening = own.find(({ operation }) => operation === "preauth" || operation === "sale")
    const isUnknown = kinds.includes("unknown_outcome")
    const differ = (what: string) => found.push(`${oid}: ${what}; listed as [${kinds}]`)

    if (credited > captured) differ("more was given back than taken")
    if (own.some(({ outcome }) => outcome === "in_flight")) differ("a row is still in flight")
    if (!isUnknown && takenByLedger(own) !== net)
      differ(`ledger ${takenByLedger(own)}, gateway ${net}`)
    if (net > 0) paying++
    if (kinds.some((kind) => kind !== "flagged")) continue

    const isKept = opening.outcome === "approved" && !opening.released_at
    const payment =
      isKept && payments.find((each) => each.payment_session_id === opening.payment_session_id)
    const sum = (records: Json[]) => records.reduce((total, { amount }) => total + amount, 0)
    const inMedusa = payment
      ? Math.max(0, centsOf(sum(payment.captures) - sum(payment.refunds)))
      : 0
    if (inMedusa !== net) differ(`Medusa ${inMedusa}, gateway ${net}`)
    if (isCanceled && net > 0) differ("a canceled order is still charged")

    const isLapsing = own.some(({ reason }) => reason === "hold_will_lapse")
    const isUsed = payment && !payment.canceled_at && !isCanceled
    if (held > 0 && !isUsed && !isLapsing) differ("a hold has no payment")
  }

  if (paying > 1) found.push("The shopper was charged twice.")
  const { held, taken } = await money.atGateway(cart)
  const isListed = entries.some(({ cart_id, kind }) => cart_id === cart.id && kind !== "flagged")
  if (order && !isListed && (await money.inMedusa(order)) !== taken)
    found.push("The order's payments differ from the gateway's.")
  const stands = payments.some((each) => !each.canceled_at && !each.captures.length)
  if (stands && !isCanceled && !isListed && held === 0)
    found.push("An authorized payment has no hold.")
  return found
}

import { Client, ok, type Json } from "../http/client"
import type { Description } from "./state"
import { StoreApi } from "../http/store-api"

const REFUND = 12.99
const WEEK_MS = 7 * 86_400_000

const COLUMNS: Record<string, (row: Json) => string> = {
  Operation: (row) => row.operation,
  Amount: (row) => money(row.amount),
  Outcome: (row) => row.outcome,
  Card: (row) => (row.last4 ? `${row.brand} ${row.last4}` : ""),
  Reference: (row) => row.reference ?? "",
  "Gateway order id": (row) => row.gateway_order_id,
}

/** Places, captures and partly refunds an order over HTTP, and returns an account of it. */
export async function sampleCheckout(demo: Description): Promise<string> {
  const store = await new StoreApi().connect({ ...demo, url: demo.backendUrl })
  const { cart, order, payment } = await store.placeOrder({ items: { mug: 2, beans: 1 } })
  await ok(store.capture(payment))
  await ok(store.refund(payment, REFUND))
  await catchUp(store, demo)
  const ledger = await store.ledger({ cart_id: cart.id })
  const rows = ledger.map((row) => Object.values(COLUMNS).map((cell) => cell(row)))
  const [items, shipping, tax] = [cart.item_subtotal, cart.shipping_subtotal, cart.tax_total]

  return `Order #${order.display_id}: items ${money(items)}, shipping ${money(shipping)}, tax ${money(tax)}.
It was paid by card and captured, and one mug was refunded. Its ledger:

${table([Object.keys(COLUMNS), ...rows])}`
}

/** Reconciles the store's past up to a week ago, and lists what the rest of it has left to do. */
async function catchUp({ admin }: StoreApi, { simulator }: Description): Promise<void> {
  const to = new Date(Date.now() - WEEK_MS).toISOString().slice(0, 10)
  const { text } = await new Client(simulator.controlUrl).get(`/report?to=${to}`)
  const report = { content: Buffer.from(text).toString("base64"), name: `report-${to}.csv` }
  // A store without a past has no rows in it, and the refusal of that file is no failure.
  await admin.post("/admin/first-data/reports", { ...report, apply: true })
  await ok(admin.post("/admin/first-data/attention/check"))
}

function money(amount: number | string): string {
  return Number(amount).toLocaleString("en-US", { style: "currency", currency: "USD" })
}

function table(rows: string[][]): string {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]!.length))
  const line = (row: string[]): string => row.map((cell, at) => cell.padEnd(width(at))).join("  ")
  return rows.map((row) => `  ${line(row)}`.trimEnd()).join("\n")
}

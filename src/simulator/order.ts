/** One approved transaction. `batch` is the batch that was open when it was made. */
export type Entry = {
  type: "PREAUTH" | "SALE" | "POSTAUTH" | "CREDIT"
  cents: number
  tdate: number
  batch: number
  voided: boolean
}

/** An order with no entries only uses up its id: it was declined, or is a bill not yet due. */
export type Order = {
  oid: string
  kind: "card" | "check"
  entries: Entry[]
  /** Cents still reserved on the card. */
  held: number
  lastTdate: number
}

export type OrderSummary = Pick<Order, "oid" | "kind" | "held"> & {
  captured: number
  credited: number
  net: number
  voided: boolean
  settled: boolean
}

const HOLD_SECONDS = 30 * 86_400

export function newOrder(oid: string, kind: Order["kind"]): Order {
  return { oid, kind, entries: [], held: 0, lastTdate: 0 }
}

export function liveEntries(order: Order, ...types: Entry["type"][]): Entry[] {
  return order.entries.filter((entry) => !entry.voided && types.includes(entry.type))
}

export function totalOf(order: Order, ...types: Entry["type"][]): number {
  return liveEntries(order, ...types).reduce((sum, entry) => sum + entry.cents, 0)
}

/** A Preauth moves no money, so it is in no batch. */
export function isSettled(entry: Entry, openBatch: number): boolean {
  return entry.type !== "PREAUTH" && !entry.voided && entry.batch < openBatch
}

export function holdHasLapsed(order: Order, now: number): boolean {
  return liveEntries(order, "PREAUTH").some(({ tdate }) => tdate + HOLD_SECONDS <= now / 1000)
}

/** A tdate names one transaction of an order, so two in one second get different ones. */
export function nextTdate(order: Order, now: number): number {
  order.lastTdate = Math.max(order.lastTdate + 1, Math.floor(now / 1000))
  return order.lastTdate
}

export function summarize(order: Order, openBatch: number): OrderSummary {
  const captured = totalOf(order, "SALE", "POSTAUTH")
  const credited = totalOf(order, "CREDIT")
  return {
    oid: order.oid,
    kind: order.kind,
    held: order.held,
    captured,
    credited,
    net: captured - credited,
    voided: order.entries.every((entry) => entry.voided),
    settled: order.entries.some((entry) => isSettled(entry, openBatch)),
  }
}

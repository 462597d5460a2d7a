import { ok, type Json } from "../support"
import { centsOf } from "../support/money"
import type { Stage } from "./stage"

// Read from the tables and the simulator, so that the plugin's own rules are not their own judge.

const TABLES = [
  ...["cart", "cart_line_item", "cart_shipping_method", "cart_payment_collection"],
  ...["order", "order_cart", "order_item", "order_line_item", "order_shipping", "order_summary"],
  ...["order_transaction", "order_change", "order_change_action", "order_payment_collection"],
  ...["payment_collection", "payment_session", "payment", "capture", "refund"],
  ...["fulfillment", "fulfillment_item", "order_fulfillment"],
  ...["return", "return_item", "order_claim", "order_exchange", "customer", "customer_address"],
  ...["transaction", "attention", "schedule", "installment"].map((name) => `first_data_${name}`),
]
const rowsOf = (table: string) =>
  `(select coalesce(json_agg(t order by id), '[]') from "${table}" t where deleted_at is null)`
const ALL_ROWS = `select ${TABLES.map((table) => `${rowsOf(table)} as "${table}"`)}`

/** All that a story has made, at one moment. */
export interface World {
  cart?: Json
  orders: Json[]
  /** Those of a cart or a deleted order too. */
  payments: Json[]
  customers: Json[]
  ledger: Json[]
  /** The open entries of the needs-attention list. */
  entries: Json[]
  taxEntries: Json[]
  dismissed: Json[]
  schedules: Json[]
  installments: Json[]
  now: number
  cardGateway: string
  /** The charges whose change the store cannot know: yet, or because Clover no longer shows them. */
  unseen: string[]
  /** Both gateways' books, by gateway order id. */
  gateway: { orders: Json[]; bills: Json[]; calls: Json[] }
}

/** The kinds of entry that say that the records may differ. No other kind excuses a difference. */
export const DIFFERENCES = [
  ...["unknown_outcome", "interrupted", "never_sent", "not_recorded", "books_differ"],
  ...["reversal_failed", "approval_without_order", "captured_elsewhere"],
]

export const where = (rows: Json[], field: string, value: unknown): Json[] =>
  rows.filter((row) => row[field] === value)

export const sum = (rows: Json[], field = "amount"): number =>
  rows.reduce((total, row) => total + row[field], 0)

export const isOurs = ({ provider_id }: Json): boolean => provider_id.startsWith("pp_first-data")

/** Authorized, and neither captured nor canceled. */
export const isUncaptured = (payment: Json): boolean =>
  !payment.canceled_at && payment.captures.length === 0

/** In dollars, with Medusa's fractions of a cent. */
export const netOf = (payment: Json): number => sum(payment.captures) - sum(payment.refunds)

/** The gateway knows a subscription's payments by the subscription's id alone. */
export const oidOf = (row: Json): string => row.schedule_id ?? row.gateway_order_id

export async function readWorld(stage: Stage): Promise<World> {
  const outstanding = await stage.outstanding()
  const { simulator } = stage.store
  const [[db], orders, { schedules: bills }, calls] = await Promise.all([
    stage.store.sql(ALL_ROWS),
    simulator.orders(),
    ok(simulator.control.get("/schedules")),
    simulator.transactions(),
  ])
  for (const payment of db.payment) {
    payment.captures = where(db.capture, "payment_id", payment.id)
    payment.refunds = where(db.refund, "payment_id", payment.id)
  }
  for (const collection of db.payment_collection) {
    collection.sessions = where(db.payment_session, "payment_collection_id", collection.id)
    collection.payments = where(db.payment, "payment_collection_id", collection.id)
  }
  return {
    cart: db.cart[0] && cartOf(db, db.cart[0]),
    orders: db.order.map((order: Json) => orderOf(db, order, outstanding[order.id])),
    payments: db.payment,
    customers: db.customer.map((customer: Json) => ({
      ...customer,
      addresses: where(db.customer_address, "customer_id", customer.id),
    })),
    ledger: db.first_data_transaction,
    entries: where(db.first_data_attention, "status", "open"),
    taxEntries: where(db.first_data_attention, "kind", "tax_differs"),
    dismissed: where(db.first_data_attention, "status", "dismissed"),
    schedules: db.first_data_schedule,
    installments: db.first_data_installment,
    now: stage.money.now().getTime(),
    cardGateway: stage.cardGateway,
    unseen: [
      ...stage.unseen,
      ...db.first_data_attention
        .filter(
          ({ status, message }: Json) => status !== "settled" && /no longer shows/.test(message),
        )
        .map(({ subject }: Json) => subject),
    ],
    gateway: {
      orders: orders.map(withOurId).map(withoutRemainder),
      bills,
      calls: calls.filter(({ ordertype }) => !/^CALC/.test(ordertype)).map(withOurId),
    },
  }

  /** Clover has ids of its own, which a lost reply keeps from the ledger. The token is in both. */
  function withOurId(record: Json): Json {
    if (record.gateway !== "clover") return record
    const [charge] = where(orders, "oid", record.oid)
    const [row] = charge ? where(db.first_data_transaction, "token", charge.token) : []
    return { ...record, chargeId: record.oid, oid: row?.gateway_order_id ?? record.oid }
  }
}

/** What Clover may go on holding after a partial capture can be neither captured nor voided. */
const withoutRemainder = (order: Json): Json =>
  order.gateway === "clover" && order.captured > 0 ? { ...order, held: 0 } : order

/** The rows that these links lead to. */
const linked = (links: Json[], field: string, rows: Json[]): Json[] =>
  rows.filter(({ id }) => links.some((link) => link[field] === id))

/** Ids that were made in one millisecond have no order, and a replay needs one. */
const byTitle = (items: Json[]): Json[] => items.toSorted((a, b) => a.title.localeCompare(b.title))

function cartOf(db: Json, cart: Json): Json {
  return {
    ...cart,
    items: byTitle(db.cart_line_item),
    shipping: db.cart_shipping_method,
    collection: linked(
      db.cart_payment_collection,
      "payment_collection_id",
      db.payment_collection,
    )[0],
    orders: db.order_cart,
  }
}

function orderOf(db: Json, order: Json, outstanding: number): Json {
  const own = (table: string) => where(db[table], "order_id", order.id)
  const present = (table: string) => where(own(table), "version", order.version)
  const uncanceled = (rows: Json[]) => where(rows, "canceled_at", null)
  const links = own("order_payment_collection")
  const collections = linked(links, "payment_collection_id", db.payment_collection)
  const change = own("order_change").find(({ status }) => /pending|requested/.test(status))
  const items = present("order_item").map((item) => ({
    ...item,
    ...where(db.order_line_item, "id", item.item_id)[0],
  }))
  return {
    ...order,
    /** In cents, and below zero if the customer is owed. A hold does not count as paid. */
    owed: centsOf(outstanding),
    items: byTitle(items),
    shipping: present("order_shipping"),
    summary: present("order_summary")[0]?.totals,
    transactions: own("order_transaction"),
    collections,
    payments: collections.flatMap(({ payments }) => payments),
    change: change && {
      ...change,
      actions: where(db.order_change_action, "order_change_id", change.id),
    },
    parcels: uncanceled(linked(own("order_fulfillment"), "fulfillment_id", db.fulfillment)).map(
      (parcel) => ({ ...parcel, items: where(db.fulfillment_item, "fulfillment_id", parcel.id) }),
    ),
    returns: uncanceled(own("return")).map((each) => ({
      ...each,
      items: where(db.return_item, "return_id", each.id),
    })),
    undone: ["return", "order_claim", "order_exchange"]
      .flatMap(own)
      .filter((each) => each.canceled_at),
    claims: uncanceled(own("order_claim")),
    exchanges: uncanceled(own("order_exchange")),
  }
}

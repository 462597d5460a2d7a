import { randomBytes } from "node:crypto"
import type { Json } from "../../demo/http/client"

const ofItems = "item_id in (select id from cart_line_item where cart_id = $1)"
const ofMethods = "shipping_method_id in (select id from cart_shipping_method where cart_id = $1)"
const collections = "(select payment_collection_id from cart_payment_collection where cart_id = $1)"

/** Where a cart that is ready to complete lies, each table after those that it refers to. */
const CART_ROWS = {
  cart_address:
    "id in (select unnest(array[shipping_address_id, billing_address_id]) from cart where id = $1)",
  cart: "id = $1",
  cart_promotion: "cart_id = $1",
  cart_line_item: "cart_id = $1",
  cart_line_item_tax_line: ofItems,
  cart_line_item_adjustment: ofItems,
  cart_shipping_method: "cart_id = $1",
  cart_shipping_method_tax_line: ofMethods,
  cart_shipping_method_adjustment: ofMethods,
  payment_collection: `id in ${collections}`,
  cart_payment_collection: "cart_id = $1",
  payment_session: `payment_collection_id in ${collections}`,
}

/** After a write to one of these tables, the same requests may fill another cart. */
const PRICED_BY = [
  "customer_group_customer",
  "first_data_account",
  "first_data_plan",
  "price",
  "price_list",
  "product",
  "product_variant",
  "promotion",
  "promotion_application_method",
  "region",
  "region_payment_provider",
  "shipping_option",
  "store",
  "tax_rate",
  "tax_region",
]

/** So it may after a change of any setting but these, which count only once it is paid for. */
const PAYMENT_SETTINGS = "^(capture|failed_attempts|on_.*_mismatch|on_unchecked|email_receipts)"

// A row's xmin is the transaction that last wrote it.
const lastWrite = (table: string): string =>
  `(select count(*) || ' ' || sum(xmin::text::bigint) from ${table}) as ${table}`

const CONDITIONS = `select ${PRICED_BY.map(lastWrite).join(", ")},
  (select jsonb_object_agg(key, value) from first_data_settings, jsonb_each(overrides)
   where key !~ '${PAYMENT_SETTINGS}') as settings`

const TIMESTAMP = /(?<="(?:created|updated|deleted)_at": ")[^"]+/g

interface Store {
  sql(text: string, params?: unknown[]): Promise<Json[]>
  cart(id: string): Promise<Json>
  now(): Date
}

interface Original {
  id: string
  ids: string[]
  /** The rows of each table, as JSON that is never parsed here, so that no decimal is rounded. */
  tables: Record<string, string>
  at: number
}

/**
 * Filling a cart takes Medusa longer than paying for it. So each kind of cart is filled once, over
 * HTTP, and its rows are copied for later tests.
 */
export class CartCopies {
  private readonly originals = new Map<string, Original>()

  constructor(private readonly store: Store) {}

  /** A new cart: the one that `fill` makes, or a copy of one that it made before. */
  async obtain(kind: object, fill: () => Promise<Json>): Promise<Json> {
    const key = JSON.stringify([kind, await this.store.sql(CONDITIONS)])
    const original = this.originals.get(key)
    if (original) return this.store.cart(await this.copy(original))
    const cart = await fill()
    this.originals.set(key, await this.read(cart.id))
    return cart
  }

  private async read(id: string): Promise<Original> {
    const original: Original = { id, ids: [], tables: {}, at: this.store.now().getTime() }
    for (const [table, where] of Object.entries(CART_ROWS)) {
      const [{ ids, rows }] = await this.store.sql(
        `select array_agg(id) as ids, jsonb_agg(each order by id)::text as rows
         from ${table} as each where ${where}`,
        [id],
      )
      if (!rows) continue
      original.ids.push(...ids)
      original.tables[table] = rows
    }
    return original
  }

  private async copy({ id, ids, tables, at }: Original): Promise<string> {
    const suffix = randomBytes(6).toString("hex").toUpperCase()
    // An id begins with its time and ends with a counter, so the rows keep their order.
    const renamed = (old: string): string => old.slice(0, -16) + suffix + old.slice(-4)
    const age = this.store.now().getTime() - at
    for (const [table, rows] of Object.entries(tables)) {
      const copies = rows
        .replace(new RegExp(ids.join("|"), "g"), renamed)
        .replace(TIMESTAMP, (time) => new Date(Date.parse(time) + age).toISOString())
      await this.store.sql(
        `insert into ${table} select * from jsonb_populate_recordset(null::${table}, $1)`,
        [copies],
      )
    }
    return renamed(id)
  }
}

// Stories that use none of the plugin's providers, recorded so that two runs can be compared.
import { randomUUID } from "node:crypto"
import { eventually, ok, type Json } from "../support"
import { CARRIER, fulfill, money, regionId, store, STRIPE, TORONTO } from "./support"

/** What differs between any two runs. */
const VARYING: [RegExp, string][] = [
  [/[0-9A-HJKMNP-TV-Z]{26}/g, "ID"],
  [/[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}/g, "UUID"],
  [/\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)/g, "TIME"],
  [/SC(-[0-9A-Z]{4}){4}/g, "ACCOUNT CODE"],
]
const COUNTERS = ["display_id", "ordering"]

function normalize(value: Json): Json {
  if (typeof value === "string") {
    return VARYING.reduce((text, [pattern, word]) => text.replace(pattern, word), value)
  }
  if (Array.isArray(value)) {
    const items = value.map(normalize)
    return items.sort((a, b) => JSON.stringify(a).localeCompare(JSON.stringify(b)))
  }
  if (!value || typeof value !== "object") return value
  const names = Object.keys(value).filter((name) => !COUNTERS.includes(name))
  return Object.fromEntries(names.sort().map((name) => [name, normalize(value[name])]))
}

async function newCart(options: object = {}): Promise<Json> {
  const email = `${randomUUID()}@example.com`
  const defaults = { email, address: TORONTO, shipping: CARRIER, provider: STRIPE }
  return store.newCart({
    ...defaults,
    regionId: await regionId("Canada"),
    items: { mug: 2 },
    ...options,
  })
}

async function complete(cart: Json): Promise<{ order: Json; payment: Json }> {
  const { order } = await ok(store.complete(cart))
  await eventually(() => store.hasMailed("order.placed", order))
  return { order: await store.order(order.id), payment: (await money.payments(order))[0] }
}

const STORIES: Record<string, () => Promise<void>> = {
  async "Stripe with a discount and a gift card, fulfilled and refunded in part"() {
    const cart = await newCart({ promo: "SAVE10" })
    const giftCard = { currency_code: "usd", value: 10, code: randomUUID() }
    await ok(store.admin.post("/admin/gift-cards", giftCard))
    await ok(store.shopper.post(`/store/carts/${cart.id}/gift-cards`, { code: giftCard.code }))
    await store.newSession(cart, STRIPE)
    store.stripe.confirm(await store.cart(cart.id))
    const { order, payment } = await complete(cart)
    await ok(fulfill(order))
    await ok(store.refund(payment, 5))
  },

  async "Stripe, completed too early, then by its webhook, and canceled"() {
    const cart = await newCart()
    expect((await store.complete(cart)).status).toBe(400)
    await ok(store.stripe.sendWebhook(store.anonymous, store.stripe.confirm(cart)))
    const order = await store.orderByWebhook(cart)
    await ok(money.cancel(order))
  },

  async "a manual payment, edited and marked as paid"() {
    const { order } = await complete(await newCart({ provider: "pp_system_default" }))
    await ok(money.edit(order, 3))
    const { payment_collections } = await store.order(order.id)
    const open = payment_collections.find(({ status }) => status === "not_paid")
    const path = `/admin/payment-collections/${open.id}/mark-as-paid`
    await ok(store.admin.post(path, { order_id: order.id }))
  },

  async "a draft that is deleted"() {
    const { draft_order } = await ok(
      store.admin.post("/admin/draft-orders", {
        email: `${randomUUID()}@example.com`,
        region_id: await regionId("Canada"),
        shipping_address: TORONTO,
        items: [{ variant_id: await store.variantId("mug"), quantity: 1 }],
      }),
    )
    await ok(store.admin.delete(`/admin/draft-orders/${draft_order.id}`))
  },

  async "requests that Medusa refuses"() {
    const cart = await newCart({ provider: null })
    const sessions = "/store/payment-collections/pay_col_none/payment-sessions"
    const replies = [
      await store.complete(cart),
      await store.complete({ id: "cart_none" }),
      await store.shopper.post(sessions, { provider_id: STRIPE }),
      await store.shopper.post(sessions, {}),
      await store.capture({ id: "pay_none" }),
      await money.cancel({ id: "order_none" }),
    ]
    store.replies.push(JSON.stringify({ statuses: replies.map(({ status }) => status).join() }))
  },
}

export const STORY_NAMES = Object.keys(STORIES)

/** The rows made since then, in every table, the plugin's included. */
async function rowsSince(start: Date): Promise<Record<string, Json[]>> {
  const tables = await store.sql(
    `select quote_ident(table_name) as name from information_schema.columns
     where table_schema = 'public' and column_name = 'created_at'`,
  )
  const found: Record<string, Json[]> = {}
  for (const { name } of tables) {
    // A workflow's own record holds timings and stack traces.
    const columns = name === "workflow_execution" ? "workflow_id, state" : "*"
    const rows = await store.sql(
      `select to_jsonb(made) as made from (select ${columns} from ${name} where created_at >= $1) made`,
      [start],
    )
    const made = rows.map((row) => row.made).filter((row) => !row.workflow_id?.startsWith("job-"))
    if (made.length > 0) found[name] = made
  }
  return found
}

function parse(text: string): Json {
  return /^[{[]/.test(text) ? JSON.parse(text) : text
}

/** Plays a story, and returns its replies in order and the rows that it made. */
export async function record(name: string): Promise<{ replies: Json[]; rows: Json }> {
  await store.drainEvents()
  const [start, firstReply] = [new Date(), store.replies.length]
  await STORIES[name]()
  const replies = store.replies.slice(firstReply).map((text) => normalize(parse(text)))
  await store.drainEvents()
  return { replies, rows: normalize(await rowsSince(start)) }
}

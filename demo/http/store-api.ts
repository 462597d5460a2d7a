import { bearer, Client, ok, type Json, type Reply, type RequestOptions } from "./client"
import type { Login } from "../database/prepare"

export const CARD = {
  number: "4111111111111111",
  exp_month: 3,
  exp_year: new Date().getFullYear() + 4,
  code: "123",
}

export const ADDRESS = {
  first_name: "Jane",
  last_name: "Doe",
  address_1: "123 Main St",
  city: "Austin",
  province: "TX",
  postal_code: "78701",
  country_code: "us",
  phone: "512-555-0100",
}

const ORDER_FIELDS = [
  "+email",
  "+customer_id",
  "*payment_collections.payments.captures",
  "*payment_collections.payments.refunds",
  "*payment_collections.payment_sessions",
].join(",")

export interface Customer extends Login {
  id: string
  /** The shopper's client, logged in as this customer. */
  shopper: Client
}

export interface CartOptions {
  /** Quantities by product handle. One mug by default. */
  items?: Record<string, number>
  /** Fields that replace those of ADDRESS, or null for no address. */
  address?: object | null
  /** The same for the billing address, which otherwise equals the shipping address. */
  billing?: object | null
  email?: string
  /** The store's default region otherwise. */
  regionId?: string
  promo?: string
  /** A shipping option's name, or null for none. "Ground" if anything needs shipping. */
  shipping?: string | null
  /** A payment provider's id, or null for no payment session. The card provider by default. */
  provider?: string | null
  customer?: Customer
}

/** What a shopper and a merchant do with the seeded store, over HTTP. */
export class StoreApi {
  url!: string
  shopper!: Client
  admin!: Client
  /** Sends neither the publishable key nor a login. */
  anonymous!: Client

  async connect(
    store: { url: string; publishableKey: string; admin: Login },
    onReply?: (reply: Reply) => void,
  ): Promise<this> {
    this.url = store.url
    this.anonymous = new Client(store.url, {}, onReply)
    this.shopper = this.anonymous.with({
      headers: { "x-publishable-api-key": store.publishableKey },
    })
    const { token } = await ok(this.anonymous.post("/auth/user/emailpass", store.admin))
    this.admin = this.anonymous.with(bearer(token))
    return this
  }

  async newCustomer(): Promise<Customer> {
    const login = { email: `${crypto.randomUUID()}@example.com`, password: crypto.randomUUID() }
    const registration = await ok(this.shopper.post("/auth/customer/emailpass/register", login))
    const { customer } = await ok(
      this.shopper.post("/store/customers", { email: login.email }, bearer(registration.token)),
    )
    const { token } = await ok(this.shopper.post("/auth/customer/emailpass", login))
    return { ...login, id: customer.id, shopper: this.shopper.with(bearer(token)) }
  }

  async variantId(handle: string): Promise<string> {
    const { products } = await ok(
      this.shopper.get(`/store/products?handle=${handle}&fields=id,variants.id`),
    )
    if (products.length === 0) throw new Error(`The store has no product "${handle}".`)
    return products[0].variants[0].id
  }

  /** A cart that is ready to complete. */
  async newCart(options: CartOptions = {}): Promise<Json> {
    const { items = { mug: 1 }, provider = "pp_first-data_card", customer, promo } = options
    const shopper = customer?.shopper ?? this.shopper
    const address = options.address === null ? undefined : { ...ADDRESS, ...options.address }
    const lines = Object.entries(items).map(async ([handle, quantity]) => ({
      variant_id: await this.variantId(handle),
      quantity,
    }))
    const { cart } = await ok(
      shopper.post("/store/carts", {
        email: options.email ?? customer?.email ?? "shopper@example.com",
        region_id: options.regionId,
        items: await Promise.all(lines),
        shipping_address: address,
        billing_address:
          options.billing === null
            ? undefined
            : options.billing
              ? { ...ADDRESS, ...options.billing }
              : address,
        promo_codes: promo ? [promo] : undefined,
      }),
    )
    const ships = address && cart.items.some((item: Json) => item.requires_shipping)
    const { shipping = ships ? "Ground" : null } = options
    if (shipping) await this.chooseShipping(cart, shipping, shopper)
    if (provider) await this.newSession(cart, provider, shopper)
    return this.cart(cart.id)
  }

  async cart(id: string): Promise<Json> {
    return (await ok(this.shopper.get(`/store/carts/${id}`))).cart
  }

  async chooseShipping(cart: Json, name: string, shopper = this.shopper): Promise<Json> {
    const offered = await ok(shopper.get(`/store/shipping-options?cart_id=${cart.id}`))
    const option = offered.shipping_options.find((option: Json) => option.name === name)
    if (!option) throw new Error(`The cart is not offered "${name}" shipping.`)
    const path = `/store/carts/${cart.id}/shipping-methods`
    return (await ok(shopper.post(path, { option_id: option.id }))).cart
  }

  /** Makes or replaces the cart's payment session, and returns its payment collection. */
  async newSession(
    cart: Json,
    provider = "pp_first-data_card",
    shopper = this.shopper,
  ): Promise<Json> {
    const created = await ok(shopper.post("/store/payment-collections", { cart_id: cart.id }))
    const path = `/store/payment-collections/${created.payment_collection.id}/payment-sessions`
    return (await ok(shopper.post(path, { provider_id: provider }))).payment_collection
  }

  /** Completes the cart with CARD, or with these fields in place of its own. */
  pay(cart: Json, card: object = {}, options?: RequestOptions): Promise<Reply> {
    return this.complete(cart, { first_data: { card: { ...CARD, ...card } } }, options)
  }

  complete(cart: Json, body?: unknown, options?: RequestOptions): Promise<Reply> {
    return this.shopper.post(`/store/carts/${cart.id}/complete`, body, options)
  }

  async placeOrder(
    options: CartOptions & { card?: object } = {},
  ): Promise<{ cart: Json; order: Json; payment: Json }> {
    const cart = await this.newCart(options)
    const byCard = (options.provider ?? "pp_first-data_card") === "pp_first-data_card"
    const placed = await ok(byCard ? this.pay(cart, options.card) : this.complete(cart))
    if (placed.type !== "order") throw new Error(`No order was placed: ${placed.error?.message}`)
    const order = await this.order(placed.order.id)
    return { cart, order, payment: order.payment_collections[0]?.payments[0] }
  }

  /** The admin's view, with the summary, payments, captures and refunds. */
  async order(id: string): Promise<Json> {
    const fields = encodeURIComponent(ORDER_FIELDS)
    return (await ok(this.admin.get(`/admin/orders/${id}?fields=${fields}`))).order
  }

  capture(payment: Json, amount?: number): Promise<Reply> {
    return this.admin.post(`/admin/payments/${payment.id}/capture`, { amount })
  }

  refund(payment: Json, amount?: number): Promise<Reply> {
    return this.admin.post(`/admin/payments/${payment.id}/refund`, { amount })
  }

  /** Every ledger row that matches the filters, oldest first. */
  async ledger(filters: Record<string, string> = {}): Promise<Json[]> {
    const rows: Json[] = []
    for (;;) {
      const search = new URLSearchParams(filters)
      if (rows.length > 0) search.set("offset", String(rows.length))
      const page = await ok(this.admin.get(`/admin/first-data/transactions?${search}`))
      rows.push(...page.transactions)
      if (rows.length >= page.count || page.transactions.length === 0) return rows.reverse()
    }
  }

  /** Saves some of the plugin's settings, and returns all of them. */
  async configure(settings: object): Promise<Json> {
    const path = "/admin/first-data/settings"
    const { version } = (await ok(this.admin.get(path))).settings
    return (await ok(this.admin.post(path, { version, ...settings }))).settings
  }
}

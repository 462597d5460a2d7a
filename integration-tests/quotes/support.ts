import fs from "node:fs"
import { GatewayClient } from "../../src/gateway"
import { ADDRESS, ok, useStore, type Json, type TestServer, type TestStore } from "../support"

export const PLACES = {
  austin: { province: "TX", postal_code: "78701" },
  manhattan: { province: "New York", postal_code: "10001-2345" },
  miami: { province: "us-fl", postal_code: "33101" },
  parkCity: { province: "ut", postal_code: "84060" },
  provo: { province: "UT", postal_code: "84601" },
  anchorage: { province: "AK", postal_code: "99501" },
}

/** The merchant's own line to the gateway, to check the store's figures against. */
export function gatewayOf({ simulator }: TestStore): GatewayClient {
  const { storeNumber, url, pemFile, caFile } = simulator
  const [pem, ca] = [fs.readFileSync(pemFile), fs.readFileSync(caFile)]
  return new GatewayClient({ storeNumber, url, pem, ca })
}

/** Saves the settings, with a change that makes sure that the cache is dropped. */
export function startAfresh(store: TestServer, settings: object = {}): Promise<Json> {
  return store.configure({
    trading_name: crypto.randomUUID(),
    on_outage: "refuse",
    on_incomplete_address: "refuse",
    shipping_source: "gateway",
    tax_source: "gateway",
    default_weight: 0,
    shipping_total_after_discounts: false,
    capture_on_fulfillment: false,
    shipping_taxed_states: [],
    tax_exempt_customer_group_ids: [],
    tax_exempt_product_type_ids: [],
    ...settings,
  })
}

/** A store whose every test starts with the default settings and no cached quote. */
export function useQuoteStore(): TestStore {
  const store = useStore()
  beforeEach(() => startAfresh(store))
  return store
}

/** Gives a function that counts the calculations that the gateway has received since. */
export async function countCalls(store: TestStore) {
  const before = (await store.simulator.transactions()).length
  return async () => {
    const since = (await store.simulator.transactions()).slice(before)
    const count = (type: string) => since.filter(({ ordertype }) => ordertype === type).length
    return { tax: count("CALCTAX"), shipping: count("CALCSHIPPING") }
  }
}

export function moveTo(store: TestServer, cart: Json, address: object) {
  const shipping_address = { ...ADDRESS, ...address }
  return store.shopper.post(`/store/carts/${cart.id}`, { shipping_address })
}

export function setQuantity(store: TestServer, cart: Json, quantity: number, item = cart.items[0]) {
  return store.shopper.post(`/store/carts/${cart.id}/line-items/${item.id}`, { quantity })
}

export async function addItem(store: TestServer, cart: Json, handle: string, quantity = 1) {
  const variant_id = await store.variantId(handle)
  return store.shopper.post(`/store/carts/${cart.id}/line-items`, { variant_id, quantity })
}

export async function optionNamed(store: TestServer, name: string): Promise<Json> {
  const { shipping_options } = await ok(store.admin.get("/admin/shipping-options"))
  return shipping_options.find((option: Json) => option.name === name)
}

export async function quote(store: TestServer, cart: Json, name: string, data?: object) {
  const { id } = await optionNamed(store, name)
  return store.shopper.post(`/store/shipping-options/${id}/calculate`, { cart_id: cart.id, data })
}

/** A published product at $20 that needs shipping. Returns its handle. */
export async function addProduct(store: TestServer, product: object = {}, variant: object = {}) {
  const handle = `product-${crypto.randomUUID()}`
  const { sales_channels } = await ok(store.admin.get("/admin/sales-channels"))
  await ok(
    store.admin.post("/admin/products", {
      title: handle,
      handle,
      status: "published",
      shipping_profile_id: (await optionNamed(store, "Ground")).shipping_profile_id,
      sales_channels: [{ id: sales_channels[0].id }],
      options: [{ title: "Style", values: ["Standard"] }],
      variants: [
        {
          title: "Standard",
          options: { Style: "Standard" },
          manage_inventory: false,
          prices: [{ currency_code: "usd", amount: 20 }],
          ...variant,
        },
      ],
      ...product,
    }),
  )
  return handle
}

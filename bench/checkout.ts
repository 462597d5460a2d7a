import { ok, type Json, type Reply } from "../demo/http/client"
import { ADDRESS, type StoreApi } from "../demo/http/store-api"
import type { Contender } from "./measure"

/** Medusa answers 200 to a declined payment too, and that must not pass for a fast checkout. */
export async function placed(completion: Promise<Reply>): Promise<void> {
  const { type, error } = await ok(completion)
  if (type !== "order") throw new Error(`No order was placed: ${error?.message}`)
}

/** Makes carts that are ready to complete. It looks ids up once, which `newCart` does each time. */
export async function cartMaker(store: StoreApi, provider?: string): Promise<() => Promise<Json>> {
  const { email, items, shipping_methods } = await store.newCart({ provider: null })
  const contents = {
    email,
    items: [{ variant_id: items[0].variant_id, quantity: 1 }],
    shipping_address: ADDRESS,
    billing_address: ADDRESS,
  }
  const method = { option_id: shipping_methods[0].shipping_option_id }
  return async () => {
    const { cart } = await ok(store.shopper.post("/store/carts?fields=id", contents))
    await ok(store.shopper.post(`/store/carts/${cart.id}/shipping-methods?fields=id`, method))
    await store.newSession(cart, provider)
    return cart
  }
}

export async function byCard(store: StoreApi): Promise<Contender> {
  const newCart = await cartMaker(store)
  return async () => {
    const cart = await newCart()
    return () => placed(store.pay(cart))
  }
}

export async function bySystemProvider(store: StoreApi): Promise<Contender> {
  const newCart = await cartMaker(store, "pp_system_default")
  return async () => {
    const cart = await newCart()
    return () => placed(store.complete(cart))
  }
}

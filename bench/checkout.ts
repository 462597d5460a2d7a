import { ok, type Reply } from "../demo/http/client"
import type { StoreApi } from "../demo/http/store-api"
import type { TestStore } from "../integration-tests/support/store"
import type { Contender } from "./measure"

/** Medusa answers 200 to a declined payment too, and that must not pass for a fast checkout. */
export async function placed(completion: Promise<Reply>): Promise<void> {
  const { type, error } = await ok(completion)
  if (type !== "order") throw new Error(`No order was placed: ${error?.message}`)
}

export function byCard(store: StoreApi): Contender {
  return async () => {
    const cart = await store.newCart()
    return () => placed(store.pay(cart))
  }
}

export function bySystemProvider(store: StoreApi): Contender {
  return async () => {
    const cart = await store.newCart({ provider: "pp_system_default" })
    return () => placed(store.complete(cart))
  }
}

export function byToken(store: TestStore): Contender {
  return async () => {
    const [cart, token] = [await store.newCart(), await store.simulator.token()]
    return () => placed(store.complete(cart, { first_data: { token } }))
  }
}

import type { Json } from "../../demo/http/client"
import type { TestStore } from "../../integration-tests/support/store"
import { placed } from "../checkout"
import { millisecondsOf } from "../measure"
import type { Result } from "../result"
import type { Stores } from "../stores"

const SHOPPERS = 100
const SLOW_MS = 6_000

export async function burst(stores: Stores): Promise<Result[]> {
  const store = await stores.withPlugin()
  // The slow one comes right after the warm-up, so that further warming cannot flatter it.
  await secondsToPay(store, 0)
  const value = await secondsToPay(store, SLOW_MS)
  const floor = await secondsToPay(store, 0)
  const what = `${SHOPPERS} checkouts at once, all placed, gateway answering in ${SLOW_MS / 1000} s`
  return [{ what, unit: "s", value, floor, target: { above: 8 } }]
}

async function secondsToPay(store: TestStore, latencyMs: number): Promise<number> {
  const carts: Json[] = []
  while (carts.length < SHOPPERS) carts.push(await store.newCart())
  await store.simulator.behave({ latencyMs })
  // Attempts in flight count toward their address's limit, so each shopper has an address.
  const pay = (cart: Json, index: number): Promise<void> =>
    placed(store.pay(cart, {}, { from: `127.0.1.${index + 1}` }))
  return (await millisecondsOf(() => Promise.all(carts.map(pay)))) / 1000
}

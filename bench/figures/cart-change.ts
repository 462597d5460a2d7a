import { ok, type Json } from "../../demo/http/client"
import { ADDRESS, type StoreApi } from "../../demo/http/store-api"
import { teamMedians, type Contender } from "../measure"
import type { Result } from "../result"
import type { Stores } from "../stores"

type Change = (cart: Json, isOddRound: boolean) => [path: string, body: object]

/** Each goes back and forth between two carts, so every quote is cached after two rounds. */
const CHANGES: Record<string, Change> = {
  "Changing a quantity": (cart, isOddRound) => [
    `/store/carts/${cart.id}/line-items/${cart.items[0].id}`,
    { quantity: isOddRound ? 1 : 2 },
  ],
  "Changing the address": (cart, isOddRound) => [
    `/store/carts/${cart.id}`,
    { shipping_address: { ...ADDRESS, postal_code: isOddRound ? "78701" : "75201" } },
  ],
}

export async function cartChange(stores: Stores): Promise<Result[]> {
  const [ours, plain] = [await stores.several("withPlugin"), await stores.several("withoutPlugin")]
  const results: Result[] = []
  for (const [what, change] of Object.entries(CHANGES)) {
    const teamOf = (copies: StoreApi[]): Promise<Contender[]> =>
      Promise.all(copies.map((store) => changing(store, change)))
    const times = await teamMedians(
      { warmUp: 30, rounds: 41 },
      { value: await teamOf(ours), floor: await teamOf(plain) },
    )
    results.push({ what, unit: "ms", ...times, target: { times: 1.1 } })
  }
  return results
}

async function changing(store: StoreApi, change: Change): Promise<Contender> {
  const start = await store.newCart({ provider: null })
  return (round) => async () => {
    const { cart } = await ok(store.shopper.post(...change(start, round % 2 === 1)))
    if (!(cart.tax_total > 0 && cart.shipping_total > 0)) {
      throw new Error("The cart has lost its tax or its shipping.")
    }
  }
}

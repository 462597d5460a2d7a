import { ok } from "../../demo/http/client"
import { medians, type Contender } from "../measure"
import type { Result } from "../result"
import type { Stores } from "../stores"

const ROUNDS = { warmUp: 10, rounds: 41 }

export async function followUps(stores: Stores): Promise<Result[]> {
  const store = await stores.withPlugin()
  const capturing =
    (provider?: string): Contender =>
    async () => {
      const { payment } = await store.placeOrder({ provider })
      return () => ok(store.capture(payment))
    }
  const refunding =
    (provider?: string): Contender =>
    async () => {
      const { payment } = await store.placeOrder({ provider })
      await ok(store.capture(payment))
      return () => ok(store.refund(payment, 5))
    }
  const results: Result[] = []
  for (const [what, contender] of [
    ["A capture", capturing],
    ["A refund", refunding],
  ] as const) {
    const times = await medians(ROUNDS, {
      value: contender(),
      floor: contender("pp_system_default"),
    })
    results.push({ what, unit: "ms", ...times, target: { times: 1.3 } })
  }
  return results
}

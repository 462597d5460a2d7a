import { ok } from "../../demo/http/client"
import { ADDRESS } from "../../demo/http/store-api"
import type { TestStore } from "../../integration-tests/support/store"
import { medians, type Contender } from "../measure"
import { acrossNetwork, ROUND_TRIP_MS } from "../network"
import type { Result } from "../result"
import type { Stores } from "../stores"

const NEW_YORK = { ...ADDRESS, city: "New York", province: "NY", postal_code: "10001" }

export async function newQuotes(stores: Stores): Promise<Result[]> {
  const store = await stores.withPlugin()
  const { value, cached } = await medians(
    { warmUp: 10, rounds: 51 },
    {
      value: acrossNetwork(store, await moving(store, { isCached: false })),
      cached: acrossNetwork(store, await moving(store, { isCached: true })),
    },
  )
  const what = `A new tax rate and shipping price, gateway ${ROUND_TRIP_MS} ms away`
  return [{ what, unit: "ms", value, floor: cached + ROUND_TRIP_MS, target: { times: 1.25 } }]
}

/** Moves a cart from Texas to New York. */
async function moving(store: TestStore, { isCached }: { isCached: boolean }): Promise<Contender> {
  const { id } = await store.newCart({ provider: null })
  const moveTo = (shipping_address: object): Promise<unknown> =>
    ok(store.shopper.post(`/store/carts/${id}`, { shipping_address }))
  const countCalls = async (): Promise<number> => (await store.simulator.transactions()).length

  return async () => {
    if (isCached) await moveTo(NEW_YORK)
    await moveTo(ADDRESS)
    // No answer is used under another version of the settings.
    if (!isCached) await store.sql("update first_data_settings set version = version + 1")
    const before = await countCalls()
    const after = async (): Promise<void> => {
      const calls = (await countCalls()) - before
      if (calls !== (isCached ? 0 : 2)) throw new Error(`The move made ${calls} calls.`)
    }
    return Object.assign(() => moveTo(NEW_YORK), { after })
  }
}

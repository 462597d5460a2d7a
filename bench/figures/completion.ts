import { byCard, bySystemProvider, byToken } from "../checkout"
import { medians, teamMedians } from "../measure"
import { acrossNetwork, ROUND_TRIP_MS } from "../network"
import type { Result } from "../result"
import type { Stores } from "../stores"

const ROUNDS = { warmUp: 30, rounds: 101 }
const TEAM_ROUNDS = { warmUp: 30, rounds: 61 }

export async function completion(stores: Stores): Promise<Result[]> {
  const store = await stores.withPlugin()
  const card = byCard(store)
  const { near, far, system } = await medians(ROUNDS, {
    near: card,
    far: acrossNetwork(store, card),
    system: bySystemProvider(store),
  })
  return [
    {
      what: `By card, gateway ${ROUND_TRIP_MS} ms away`,
      ...{ unit: "ms", value: far, floor: system + ROUND_TRIP_MS, target: { times: 1.15 } },
    },
    {
      what: "By card, on loopback",
      unit: "ms",
      value: near,
      floor: system,
      target: { times: 1.1 },
    },
  ]
}

export async function cloverCompletion(stores: Stores): Promise<Result[]> {
  const store = await stores.withPlugin()
  await store.configure({ card_gateway: "clover" })
  const { far, system } = await medians(ROUNDS, {
    far: acrossNetwork(store, byToken(store)),
    system: bySystemProvider(store),
  })
  const what = `By card, Clover ${ROUND_TRIP_MS} ms away`
  return [{ what, unit: "ms", value: far, floor: system + ROUND_TRIP_MS, target: { times: 1.15 } }]
}

export async function otherProvider(stores: Stores): Promise<Result[]> {
  const { floor, unused, taxed } = await teamMedians(TEAM_ROUNDS, {
    floor: (await stores.several("withoutPlugin")).map(bySystemProvider),
    unused: (await stores.several("withUnusedPlugin")).map(bySystemProvider),
    taxed: (await stores.several("withPlugin")).map(bySystemProvider),
  })
  return [
    { what: "None of our providers", unit: "ms", value: unused, floor, target: { times: 1.02 } },
    { what: "Our tax and shipping", unit: "ms", value: taxed, floor },
  ]
}

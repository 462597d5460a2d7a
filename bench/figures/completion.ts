import { byCard, bySystemProvider } from "../checkout"
import { medians } from "../measure"
import type { Result } from "../result"
import type { Stores } from "../stores"

/** The plugin's middlewares run whatever the provider, so there are two floors. */
export async function completion(stores: Stores): Promise<Result[]> {
  const [store, plain] = [await stores.withPlugin(), await stores.withoutPlugin()]
  const { card, sameStore, withoutPlugin } = await medians(
    { warmUp: 10, rounds: 31 },
    {
      card: await byCard(store),
      sameStore: await bySystemProvider(store),
      withoutPlugin: await bySystemProvider(plain),
    },
  )
  const figure = { unit: "ms", value: card, target: { times: 1.15 } } as const
  return [
    { ...figure, what: "By card, against the system provider in the same store", floor: sameStore },
    { ...figure, what: "By card, against a store without the plugin", floor: withoutPlugin },
  ]
}

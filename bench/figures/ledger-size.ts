import { ok } from "../../demo/http/client"
import type { StoreApi } from "../../demo/http/store-api"
import { byCard } from "../checkout"
import { medians, type Contender } from "../measure"
import type { Result } from "../result"
import type { Stores } from "../stores"

const reading =
  (...paths: string[]) =>
  ({ admin }: StoreApi): Contender =>
  () =>
  () =>
    Promise.all(paths.map((path) => ok(admin.get(`/admin/first-data/transactions${path}`))))

const USES = [
  { what: "A checkout", use: byCard, rounds: 21 },
  { what: "The transactions page", use: reading("?limit=20", "/volume"), rounds: 51 },
  { what: "Its filter for declines", use: reading("?limit=20&outcome=declined"), rounds: 51 },
  { what: "Its search for a common last four", use: reading("?limit=20&q=1111"), rounds: 51 },
  { what: "Its search for one reference", use: reading("?limit=20&q=0000000077"), rounds: 51 },
]

export async function ledgerSize(stores: Stores): Promise<Result[]> {
  const { small, large } = await stores.ledgers()
  const results: Result[] = []
  for (const { what, use, rounds } of USES) {
    const times = await medians({ warmUp: 5, rounds }, { value: use(large), floor: use(small) })
    results.push({ what, unit: "ms", ...times, target: { times: 1.5 } })
  }
  return results
}

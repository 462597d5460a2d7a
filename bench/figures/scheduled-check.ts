import { ok } from "../../demo/http/client"
import type { HoldsStore } from "../holds-store"
import { medians, type Contender } from "../measure"
import type { Result } from "../result"
import type { Stores } from "../stores"

const RUNS_A_DAY = 24 * 60

const MINUTES = [
  { what: "A run with every hold due", rounds: 5, due: (holds: number) => holds },
  { what: "A run with none due", rounds: 51, due: () => 0 },
  { what: "A run with an even share due", rounds: 21, due: (holds: number) => holds / RUNS_A_DAY },
]

export async function scheduledCheck(stores: Stores): Promise<Result[]> {
  const { few, many } = await stores.holds()
  const results: Result[] = []
  for (const { what, rounds, due } of MINUTES) {
    const [value, floor] = [many, few].map((store) => checking(store, Math.ceil(due(store.holds))))
    const times = await medians({ warmUp: 1, rounds }, { value: value!, floor: floor! })
    results.push({ what, unit: "ms", ...times, target: { times: 1.5 } })
  }
  const what = "Looking at each hold once, against a day"
  const value = await runsToLookAtAll(many)
  return [...results, { what, unit: "runs", value, floor: RUNS_A_DAY, target: { times: 1 } }]
}

export async function manyOrders(stores: Stores): Promise<Result[]> {
  const { few, many } = await stores.orders()
  const results: Result[] = []
  for (const due of [0, 5]) {
    const times = await medians(
      { warmUp: 20, rounds: 51 },
      { value: checking(many, due), floor: checking(few, due) },
    )
    results.push({
      what: `A run with ${due} holds due`,
      unit: "ms",
      ...times,
      target: { times: 1.5 },
    })
  }
  return results
}

function checking(store: HoldsStore, due: number): Contender {
  return async () => {
    await store.makeDue(due)
    return () => check(store)
  }
}

function check({ admin }: HoldsStore): Promise<unknown> {
  return ok(admin.post("/admin/first-data/attention/check"))
}

async function runsToLookAtAll(store: HoldsStore): Promise<number> {
  await store.makeDue(store.holds)
  let runs = 0
  for (; runs <= RUNS_A_DAY && (await store.countDue()) > 0; runs++) await check(store)
  // A copy that the plugin finds fault with would be looked at on every run.
  const [entry] = await store.sql("select message from first_data_attention")
  if (entry) throw new Error(`A hold is not in order: ${entry.message}`)
  return runs
}

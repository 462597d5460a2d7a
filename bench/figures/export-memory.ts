import { ok } from "../../demo/http/client"
import { ADMIN } from "../../integration-tests/support/database"
import type { LedgerStore } from "../ledger-store"
import { FLAT, type Result } from "../result"
import type { Stores } from "../stores"

const SAMPLES = 10
const NEWLINE = 10

export async function exportMemory(stores: Stores): Promise<Result[]> {
  const { small, large } = await stores.ledgers()
  const [floor, value] = [await growthDuringExport(small), await growthDuringExport(large)]
  const what = "The server's growth while it exports 1,000,000 rows"
  return [{ what, unit: "MB", value, floor, target: FLAT }]
}

/** The download waits for each sample, so a server that ran ahead of its reader would show. */
async function growthDuringExport(store: LedgerStore): Promise<number> {
  const { token } = await ok(store.anonymous.post("/auth/user/emailpass", ADMIN))
  const before = await store.liveMegabytes()
  const { body } = await fetch(`${store.url}/admin/first-data/transactions/export`, {
    headers: { authorization: `Bearer ${token}` },
  })
  const samples: number[] = []
  let lines = 0
  for await (const chunk of body as AsyncIterable<Uint8Array>) {
    for (const byte of chunk) if (byte === NEWLINE) lines++
    if (lines / store.rows >= samples.length / SAMPLES) samples.push(await store.liveMegabytes())
  }
  if (lines <= store.rows) throw new Error(`The export has ${lines} lines for ${store.rows} rows.`)
  return Math.max(...samples) - before
}

import { ok } from "../../demo/http/client"
import type { LedgerStore } from "../ledger-store"
import { medians, millisecondsOf } from "../measure"
import type { Result } from "../result"
import type { Stores } from "../stores"

const [SMALL, LARGE] = [10_000, 100_000]
const HEADER =
  "Store ID,Order #,Date,User ID,Type,PayerAuth,Invoice #,PO #,Card/Route Number,Exp. Date,Approval,Amount,Approved Amount"

/** The newest rows of the ledger, as the Virtual Terminal might write them. */
const EXPORT = `
  select concat_ws(',', store_number, gateway_order_id,
    to_char(created_at at time zone 'America/Los_Angeles', 'MM/DD/YYYY HH24:MI:SS'), 'api',
    case operation when 'preauth' then 'Authorize Only' when 'postauth' then 'Ticket Only'
      when 'sale' then 'Sale' else 'Return' end,
    '', '', '', '...' || last4, '03/31',
    case outcome when 'approved' then 'Y:' || approval_code || reference else 'N:DECLINED' end,
    round(amount_cents / 100.0, 2), round(amount_cents / 100.0, 2)) as line
  from first_data_transaction order by created_at desc limit $1`

export async function reconcile(stores: Stores): Promise<Result[]> {
  const store = await stores.smallLedger()
  const [small, large] = [await importOf(store, SMALL), await importOf(store, LARGE)]
  // Taken once and first: a server lets go of a report only some time after its reply.
  const before = await store.liveMegabytes()
  const growthDuring = async (work: () => Promise<void>): Promise<number> =>
    (await peakDuring(work, () => store.liveMegabytes())) - before
  const [smallGrowth, largeGrowth] = [await growthDuring(small), await growthDuring(large)]
  const times = await medians({ warmUp: 0, rounds: 3 }, { small: () => small, large: () => large })
  const wait = async (): Promise<number> => millisecondsOf(() => store.anonymous.get("/health"))
  const [smallWait, largeWait] = [await peakDuring(small, wait), await peakDuring(large, wait)]
  const seconds = { value: times.large / 1000, floor: times.small / 1000 }
  return [
    { what: "Applying a report of 100,000 rows", unit: "s", ...seconds, target: { times: 12 } },
    { what: "The server's growth meanwhile", unit: "MB", value: largeGrowth, floor: smallGrowth },
    { what: "Another request's longest wait", unit: "ms", value: largeWait, floor: smallWait },
  ]
}

async function importOf(store: LedgerStore, rows: number): Promise<() => Promise<void>> {
  const lines = (await store.sql(EXPORT, [rows])).map(({ line }) => line)
  const content = Buffer.from([HEADER, ...lines].join("\r\n")).toString("base64")
  const body = JSON.stringify({ content, apply: true })
  return async () => {
    const { report } = await ok(store.admin.post("/admin/first-data/reports", body))
    if (report.matched !== rows) throw new Error(`${report.matched} of ${rows} rows matched.`)
  }
}

/** Samples again and again while the work runs, leaving it most of the server's time. */
async function peakDuring(
  work: () => Promise<void>,
  sample: () => Promise<number>,
): Promise<number> {
  const done = work().then(() => true)
  const pause = (ms: number): Promise<false> => new Promise((go) => setTimeout(go, ms, false))
  for (let peak = 0; ;) {
    const took = await millisecondsOf(async () => (peak = Math.max(peak, await sample())))
    if (await Promise.race([done, pause(took)])) return peak
  }
}

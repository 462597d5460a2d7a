import path from "node:path"
import { Client, ok } from "../demo/http/client"
import { freePort, LOOPBACK } from "../demo/system/ports"
import { TestStore } from "../integration-tests/support/store"

/** Spread over the 29 days that the chart shows. One in 21 is a decline that counts as a strike. */
const FILL = `
  insert into first_data_transaction (
    id, scope, cart_id, order_id, gateway_order_id, payment_session_id, sequence, operation,
    outcome, strike, network, amount_cents, deadline, environment, store_number, mode, method,
    brand, last4, reference, approval_code, created_at)
  select 'fdtx_' || key, 'cart_' || key, 'cart_' || key, 'order_' || key, key, 'payses_' || key, 1,
    (array['preauth', 'postauth', 'sale', 'credit'])[n % 4 + 1],
    case when n % 21 = 0 then 'declined' else 'approved' end, n % 21 = 0, '192.0.2.' || n % 251,
    100 + n % 50000, now(), 'simulator', '1', 'live', 'card', 'visa',
    case when n % 3 = 0 then '1111' else lpad((n % 9973)::text, 4, '0') end,
    key, lpad((n % 999983)::text, 6, '0'), now() - interval '29 days' * (1 - n::float / $1::int)
  from generate_series(1, $1::int) as n, lpad(n::text, 10, '0') as key`

/** A store with a long history, whose server reports its memory. */
export class LedgerStore extends TestStore {
  private probe!: Client

  constructor(readonly rows: number) {
    super()
  }

  override async open(): Promise<void> {
    const port = await freePort()
    const preload = JSON.stringify(path.join(__dirname, "memory-probe.js"))
    await super.open({
      copyCarts: true,
      env: { MEMORY_PROBE_PORT: String(port), NODE_OPTIONS: `--expose-gc --require ${preload}` },
    })
    this.probe = new Client(`http://${LOOPBACK}:${port}`)
    await this.sql(FILL, [this.rows])
    await this.sql("vacuum analyze first_data_transaction")
    // Otherwise Postgres would still be writing the rows out while the figures are measured.
    await this.sql("checkpoint")
  }

  /** The server's heap and buffers, after a full collection. */
  async liveMegabytes(): Promise<number> {
    return Number(await ok(this.probe.get("/"))) / 1e6
  }
}

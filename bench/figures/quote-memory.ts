import v8 from "node:v8"
import vm from "node:vm"
import { cents } from "../../src/gateway"
import { DEFAULT_SETTINGS } from "../../src/modules/first-data/settings/schema"
import { quotesOf, type QuoteServices } from "../../src/quotes"
import { FLAT, type Result } from "../result"

const QUOTES = 100_000

export async function quoteMemory(): Promise<Result[]> {
  let calls = 0
  const quotes = quotesOf(servicesWith(() => calls++))
  const before = heapMegabytes()
  const growthAfter = async (count: number): Promise<number> => {
    for (let asked = calls; asked < count; asked++) {
      const item = { quantity: 1, total: cents(asked + 1), requiresShipping: true }
      await quotes.shipping(1, { country: "US", state: "TX" }, [item])
    }
    if (calls !== count) throw new Error(`${count} distinct quotes made ${calls} calls.`)
    return heapMegabytes() - before
  }
  const [floor, value] = [await growthAfter(QUOTES / 10), await growthAfter(QUOTES)]
  const what = "The heap's growth over 100,000 distinct quotes"
  return [{ what, unit: "MB", value, floor, target: FLAT }]
}

/** A gateway and settings in memory: 100,000 TLS handshakes would outlast all the other figures. */
function servicesWith(onCall: () => void): QuoteServices {
  const client = {
    async calcShipping() {
      onCall()
      return { outcome: "approved", shipping: "6.50" }
    },
  }
  const account = { environment: "simulator", version: 0, store_numbers: { simulator: "1" } }
  const first_data = {
    settings: { read: async () => ({ ...DEFAULT_SETTINGS, ...account }) },
    accounts: { client: async () => client },
  }
  return { first_data } as unknown as QuoteServices
}

function heapMegabytes(): number {
  v8.setFlagsFromString("--expose-gc")
  vm.runInNewContext("gc()")
  return process.memoryUsage().heapUsed / 1e6
}

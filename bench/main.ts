// Measures every figure, or those named on the command line, and prints each beside its floor.
import os from "node:os"
import { stopAllTasks } from "../demo/system/task"
import { burst } from "./figures/burst"
import { cartChange } from "./figures/cart-change"
import { cloverCompletion, completion, otherProvider } from "./figures/completion"
import { exportMemory } from "./figures/export-memory"
import { followUps } from "./figures/follow-ups"
import { ledgerSize } from "./figures/ledger-size"
import { newQuotes } from "./figures/new-quotes"
import { preauth } from "./figures/preauth"
import { quoteMemory } from "./figures/quote-memory"
import { reconcile } from "./figures/reconcile"
import { manyOrders, scheduledCheck } from "./figures/scheduled-check"
import { format, type Result } from "./result"
import { Stores } from "./stores"

const FIGURES: Record<string, (stores: Stores) => Promise<Result[]>> = {
  preauth,
  "quote-memory": quoteMemory,
  completion,
  clover: cloverCompletion,
  "follow-ups": followUps,
  "other-provider": otherProvider,
  "cart-change": cartChange,
  "new-quotes": newQuotes,
  burst,
  "ledger-size": ledgerSize,
  "export-memory": exportMemory,
  reconcile,
  "scheduled-check": scheduledCheck,
  "many-orders": manyOrders,
}

async function main(asked: string[]): Promise<void> {
  const names = Object.keys(FIGURES)
  const unknown = asked.find((name) => !names.includes(name))
  if (unknown) throw new Error(`There is no figure "${unknown}". Choose from ${names.join(", ")}.`)

  const memory = Math.round(os.totalmem() / 2 ** 30)
  const processor = `${os.availableParallelism()} × ${os.cpus()[0]?.model}`
  console.log(`${processor}, ${memory} GB, ${os.type()}, Node ${process.version}`)
  const stores = new Stores()
  try {
    for (const [name, figure] of Object.entries(FIGURES)) {
      if (asked.length > 0 && !asked.includes(name)) continue
      console.log(`\n${name}`)
      for (const result of await figure(stores)) console.log(`  ${format(result)}`)
      const load = os.loadavg()[0]?.toFixed(1)
      console.log(`  ${Math.round(process.uptime())} s into the run, at a load average of ${load}`)
      await stores.close()
    }
  } finally {
    await stores.close().finally(stopAllTasks)
  }
}

main(process.argv.slice(2)).catch((error: Error) => {
  console.error(error.message)
  process.exit(1)
})

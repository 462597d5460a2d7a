import { setTimeout as sleep } from "node:timers/promises"
import type { MedusaContainer } from "@medusajs/framework/types"
import { servicesOf, tryLock } from "../payments/medusa"
import { runScheduledCheck } from "../payments/sync"

/** One worker runs all of a store's jobs. It gets its turn back while a gateway is being slow. */
const HOLD_WORKER_MS = 3000

export default async function checkPayments(container: MedusaContainer): Promise<void> {
  const services = servicesOf(container)
  // The Redis workflow engine ignores a job's `concurrency`.
  const release = await tryLock(services, "first-data:scheduled-check")
  if (!release) return
  const run = services.first_data.finishBeforeShutdown(
    runScheduledCheck(container).finally(release),
  )
  await Promise.race([run, sleep(HOLD_WORKER_MS, undefined, { ref: false })])
}

export const config = { name: "first-data-check-payments", schedule: "* * * * *" }

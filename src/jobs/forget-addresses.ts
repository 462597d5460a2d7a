import type { MedusaContainer } from "@medusajs/framework/types"
import { DAY_MS } from "../dates"
import { FIRST_DATA_MODULE, type FirstDataService } from "../modules/first-data/service"

/** The most rows that one run changes. The rest wait a minute. */
const BATCH = 2000

export default async function forgetAddresses(container: MedusaContainer): Promise<void> {
  const { settings, ledger } = container.resolve<FirstDataService>(FIRST_DATA_MODULE)
  const { keep_ip_days } = await settings.read()
  await ledger.forgetAddresses(new Date(Date.now() - keep_ip_days * DAY_MS), BATCH)
}

export const config = {
  name: "first-data-forget-addresses",
  schedule: { cron: "* * * * *", concurrency: "forbid" },
}

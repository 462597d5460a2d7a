import type { MedusaContainer } from "@medusajs/framework/types"
import { runScheduledCheck } from "../payments/repair"

export default async function checkPayments(container: MedusaContainer): Promise<void> {
  await runScheduledCheck(container)
}

export const config = {
  name: "first-data-check-payments",
  schedule: { cron: "* * * * *", concurrency: "forbid" },
}

import type { MedusaContainer } from "@medusajs/framework/types"
import { sweep } from "../payments/attention/sweep"

export default async function checkPayments(container: MedusaContainer): Promise<void> {
  await sweep(container)
}

export const config = {
  name: "first-data-check-payments",
  schedule: { cron: "* * * * *", concurrency: "forbid" },
}

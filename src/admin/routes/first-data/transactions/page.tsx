import { defineRouteConfig } from "@medusajs/admin-sdk"
import type { ReactNode } from "react"
import { breadcrumb } from "../../../components/breadcrumb"
import { TransactionsTable } from "../../../transactions/table"
import { VolumeChart } from "../../../transactions/volume-chart"

export default function TransactionsPage(): ReactNode {
  return (
    <div className="flex flex-col gap-y-3">
      <VolumeChart />
      <TransactionsTable />
    </div>
  )
}

export const config = defineRouteConfig({
  label: "transactions.title",
  translationNs: "firstData",
  rank: 1,
  permissions: "payment:read",
})

export const handle = breadcrumb("transactions.title")

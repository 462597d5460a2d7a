import { defineRouteConfig } from "@medusajs/admin-sdk"
import { CreditCard } from "@medusajs/icons"
import type { ReactNode } from "react"
import { Navigate } from "react-router-dom"
import { breadcrumb } from "../../components/breadcrumb"

/** The sidebar entry that holds the other pages. */
export default function FirstDataPage(): ReactNode {
  return <Navigate to="/first-data/transactions" replace />
}

export const config = defineRouteConfig({
  label: "common.name",
  translationNs: "firstData",
  icon: CreditCard,
  permissions: "payment:read",
})

export const handle = breadcrumb("common.name")

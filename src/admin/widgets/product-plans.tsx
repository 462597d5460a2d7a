import { defineWidgetConfig } from "@medusajs/admin-sdk"
import { PermissionGuard } from "@medusajs/dashboard/hooks"
import type { AdminProduct, DetailWidgetProps } from "@medusajs/framework/types"
import type { ReactNode } from "react"
import { Plans } from "../subscriptions/plans"

export default function ProductPlans({ data }: DetailWidgetProps<AdminProduct>): ReactNode {
  return (
    <PermissionGuard permission="product_variant:read">
      <Plans key={data.id} productId={data.id} />
    </PermissionGuard>
  )
}

export const config = defineWidgetConfig({
  id: "first-data:plans",
  zone: "product.details.side.after",
})

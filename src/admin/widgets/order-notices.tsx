import { defineWidgetConfig } from "@medusajs/admin-sdk"
import { PermissionGuard } from "@medusajs/dashboard/hooks"
import type { AdminOrder, DetailWidgetProps } from "@medusajs/framework/types"
import type { ReactNode } from "react"
import { AttentionEntry } from "../attention/entry"
import { LoadError } from "../components/loaded"
import { Section } from "../components/section"
import { movesMoney, TestBanner } from "../components/test-banner"
import { useOrderAttention } from "../hooks/attention"
import { useCharges } from "../hooks/order"
import { useText } from "../hooks/use-text"

function Notices({ orderId }: { orderId: string }): ReactNode {
  const t = useText()
  const charges = useCharges(orderId).data?.charges ?? []
  const attention = useOrderAttention(orderId)
  const test = charges.find(({ opening }) => opening.outcome === "approved" && !movesMoney(opening))
  const entries = attention.data?.entries ?? []
  // Medusa puts every widget below its own sections, where a warning would go unseen.
  return (
    <div className="order-first flex flex-col gap-y-3 empty:hidden">
      {test && <TestBanner where={test.opening} about="order" />}
      {(entries.length > 0 || (attention.isError && charges.length > 0)) && (
        <Section title={t("attention.title")}>
          {attention.isError && <LoadError query={attention} />}
          {entries.map((entry) => (
            <AttentionEntry key={entry.id} entry={entry} onOrder />
          ))}
        </Section>
      )}
    </div>
  )
}

export default function OrderNotices({ data }: DetailWidgetProps<AdminOrder>): ReactNode {
  return (
    <PermissionGuard permission="payment:read">
      <Notices orderId={data.id} />
    </PermissionGuard>
  )
}

export const config = defineWidgetConfig({
  id: "first-data:notices",
  zone: ["order.details.before", "draft_order.details.before"],
})

import { defineWidgetConfig } from "@medusajs/admin-sdk"
import { PermissionGuard } from "@medusajs/dashboard/hooks"
import type { AdminOrder, DetailWidgetProps } from "@medusajs/framework/types"
import type { ReactNode } from "react"
import { Loaded } from "../components/loaded"
import { Section } from "../components/section"
import { useCharges } from "../hooks/order"
import { useText } from "../hooks/use-text"
import { ChargeBlock } from "../order/charge"
import { isPayable, useDue } from "../order/take-payment/hooks"
import { Outstanding } from "../order/take-payment/outstanding"

function Payments({ order }: { order: AdminOrder }): ReactNode {
  const t = useText()
  const query = useCharges(order.id)
  const due = useDue(order)
  const expectsOurs = order.payment_collections?.some(({ payments }) =>
    payments?.some(({ provider_id }) => provider_id.startsWith("pp_first-data_")),
  )
  const hasCharges = query.data ? query.data.charges.length > 0 : expectsOurs
  if (!hasCharges && !isPayable(due.data?.due)) return null
  return (
    <Section title={t("common.name")}>
      <Outstanding orderId={order.id} query={due} />
      <Loaded query={query}>
        {({ charges }) =>
          charges
            .toReversed()
            .map((charge) => <ChargeBlock key={charge.opening.id} charge={charge} />)
        }
      </Loaded>
    </Section>
  )
}

export default function OrderPayments({ data }: DetailWidgetProps<AdminOrder>): ReactNode {
  return (
    <PermissionGuard permission="payment:read">
      <Payments order={data} />
    </PermissionGuard>
  )
}

export const config = defineWidgetConfig({
  id: "first-data:payments",
  zone: ["order.details.side.after", "draft_order.details.side.after"],
})

import { defineWidgetConfig } from "@medusajs/admin-sdk"
import { PermissionGuard } from "@medusajs/dashboard/hooks"
import type { AdminOrder, DetailWidgetProps } from "@medusajs/framework/types"
import type { ReactNode } from "react"
import { Loaded } from "../components/loaded"
import { Section } from "../components/section"
import { useCharges } from "../hooks/order"
import { useText } from "../hooks/use-text"
import { ChargeBlock } from "../order/charge"

function Payments({ order }: { order: AdminOrder }): ReactNode {
  const t = useText()
  const query = useCharges(order.id)
  const expectsOurs = order.payment_collections?.some(({ payments }) =>
    payments?.some(({ provider_id }) => provider_id.startsWith("pp_first-data_")),
  )
  if (!(query.data ? query.data.charges.length : expectsOurs)) return null
  return (
    <Section title={t("common.name")}>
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
  zone: "order.details.side.after",
})

import { defineWidgetConfig } from "@medusajs/admin-sdk"
import { PermissionGuard } from "@medusajs/dashboard/hooks"
import type { AdminOrder, DetailWidgetProps } from "@medusajs/framework/types"
import { useEffect, type ReactNode } from "react"
import { Loaded, LoadError } from "../components/loaded"
import { Section } from "../components/section"
import { useCharges } from "../hooks/order"
import { useText } from "../hooks/use-text"
import { Balance } from "../order/balance"
import { ChargeBlock } from "../order/charge"
import { isPayable, useDue } from "../order/take-payment/hooks"

function Payments({ order }: { order: AdminOrder }): ReactNode {
  const t = useText()
  const query = useCharges(order.id)
  const due = useDue(order.id)
  const { refetch: readDue } = due
  const { refetch: readCharges } = query
  // The draft-order plugin has query keys of its own, so its edits do not renew these.
  useEffect(() => {
    for (const read of [readDue, readCharges]) void read({ cancelRefetch: false })
  }, [order.total, readDue, readCharges])
  const expectsOurs = order.payment_collections?.some(({ payments }) =>
    payments?.some(({ provider_id }) => provider_id.startsWith("pp_first-data_")),
  )
  const hasCharges = query.data ? query.data.charges.length > 0 : expectsOurs
  if (!hasCharges && !isPayable(due.data?.due)) return null
  return (
    <Section title={t("common.name")}>
      {due.isError && <LoadError query={due} />}
      <Loaded query={query}>
        {(payments) => (
          <>
            <Balance order={order} payments={payments} due={due.data?.due} />
            {payments.charges.toReversed().map((charge) => (
              <ChargeBlock key={charge.opening.id} charge={charge} overpaid={payments.overpaid} />
            ))}
          </>
        )}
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

import { defineWidgetConfig } from "@medusajs/admin-sdk"
import { PermissionGuard } from "@medusajs/dashboard/hooks"
import type { AdminOrder, DetailWidgetProps } from "@medusajs/framework/types"
import type { ReactNode } from "react"
import { Facts } from "../components/facts"
import { Loaded } from "../components/loaded"
import { Section } from "../components/section"
import { useOrderSubscriptions } from "../hooks/subscriptions"
import { useText } from "../hooks/use-text"
import { termsFacts } from "../subscriptions/details"
import { dayName, SubscriptionLink } from "../subscriptions/words"

function Started({ orderId }: { orderId: string }): ReactNode {
  const t = useText()
  const query = useOrderSubscriptions(orderId)
  if (!query.data?.count && !query.isError) return null
  return (
    <Section title={t("recurring.schedules.title")}>
      <Loaded query={query}>
        {({ schedules: subscriptions }) =>
          subscriptions.map((subscription) => (
            <div key={subscription.id} className="flex flex-col gap-y-3 px-6 py-4">
              <p className="txt-compact-small-plus wrap-anywhere">
                <SubscriptionLink id={subscription.id} title={subscription.title} />
              </p>
              <Facts facts={termsFacts(t, subscription)} />
            </div>
          ))
        }
      </Loaded>
    </Section>
  )
}

/** The order of a later payment points back to its subscription. */
function MadeBy({ order: { metadata } }: { order: AdminOrder }): ReactNode {
  const t = useText()
  const { first_data_schedule_id: id, first_data_due_date: due } = metadata ?? {}
  if (typeof id !== "string" || typeof due !== "string" || !Date.parse(due)) return null
  return (
    <Section title={t("recurring.schedules.one")}>
      <p className="txt-compact-small px-6 py-4">
        <SubscriptionLink id={id} title={t("recurring.due.paymentOf", { date: dayName(due) })} />
      </p>
    </Section>
  )
}

export default function OrderSubscriptions({ data }: DetailWidgetProps<AdminOrder>): ReactNode {
  return (
    <PermissionGuard permission="payment:read">
      <Started orderId={data.id} />
      <MadeBy order={data} />
    </PermissionGuard>
  )
}

export const config = defineWidgetConfig({
  id: "first-data:schedules",
  zone: "order.details.side.after",
})

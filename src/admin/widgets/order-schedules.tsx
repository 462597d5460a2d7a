import { defineWidgetConfig } from "@medusajs/admin-sdk"
import { PermissionGuard } from "@medusajs/dashboard/hooks"
import type { AdminOrder, DetailWidgetProps } from "@medusajs/framework/types"
import type { ReactNode } from "react"
import { Facts } from "../components/facts"
import { Loaded } from "../components/loaded"
import { Section } from "../components/section"
import { useOrderSchedules } from "../hooks/recurring"
import { useText } from "../hooks/use-text"
import { termsFacts } from "../recurring/schedule-details"
import { dayName, ScheduleLink } from "../recurring/words"

function Started({ orderId }: { orderId: string }): ReactNode {
  const t = useText()
  const query = useOrderSchedules(orderId)
  if (!query.data?.count && !query.isError) return null
  return (
    <Section title={t("recurring.schedules.title")}>
      <Loaded query={query}>
        {({ schedules }) =>
          schedules.map((schedule) => (
            <div key={schedule.id} className="flex flex-col gap-y-3 px-6 py-4">
              <p className="txt-compact-small-plus wrap-anywhere">
                <ScheduleLink id={schedule.id} title={schedule.title} />
              </p>
              <Facts facts={termsFacts(t, schedule)} />
            </div>
          ))
        }
      </Loaded>
    </Section>
  )
}

/** The order of a later payment points back to its schedule. */
function MadeBy({ order: { metadata } }: { order: AdminOrder }): ReactNode {
  const t = useText()
  const { first_data_schedule_id: id, first_data_due_date: due } = metadata ?? {}
  if (typeof id !== "string" || typeof due !== "string" || !Date.parse(due)) return null
  return (
    <Section title={t("recurring.schedules.one")}>
      <p className="txt-compact-small px-6 py-4">
        <ScheduleLink id={id} title={t("recurring.due.paymentOf", { date: dayName(due) })} />
      </p>
    </Section>
  )
}

export default function OrderSchedules({ data }: DetailWidgetProps<AdminOrder>): ReactNode {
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

import { defineRouteConfig } from "@medusajs/admin-sdk"
import type { ReactNode } from "react"
import { breadcrumb } from "../../../components/breadcrumb"
import { Section } from "../../../components/section"
import type { Subscription } from "../../../hooks/subscriptions"
import { useText } from "../../../hooks/use-text"
import { Subscriptions } from "../../../subscriptions/list"
import { StateTabs } from "../../../subscriptions/state-tabs"

export default function SubscriptionsPage(): ReactNode {
  const t = useText()
  return (
    <Section
      level="h1"
      title={t("recurring.schedules.title")}
      description={t("recurring.schedules.about")}
    >
      <StateTabs<Subscription["state"]>
        states={["all", "active", "past_due", "unknown", "finished", "canceled"]}
        nameOf={(state) => t(`recurring.state.${state}`)}
      >
        {(state) => <Subscriptions state={state} />}
      </StateTabs>
    </Section>
  )
}

export const config = defineRouteConfig({
  label: "recurring.schedules.title",
  translationNs: "firstData",
  rank: 3,
  permissions: "payment:read",
})

export const handle = breadcrumb("recurring.schedules.title")

import { defineRouteConfig } from "@medusajs/admin-sdk"
import type { ReactNode } from "react"
import { breadcrumb } from "../../../components/breadcrumb"
import { Section } from "../../../components/section"
import type { Schedule } from "../../../hooks/recurring"
import { useText } from "../../../hooks/use-text"
import { Schedules } from "../../../recurring/schedules"
import { StateTabs } from "../../../recurring/state-tabs"

export default function SchedulesPage(): ReactNode {
  const t = useText()
  return (
    <Section
      level="h1"
      title={t("recurring.schedules.title")}
      description={t("recurring.schedules.about")}
    >
      <StateTabs<Schedule["state"]>
        states={["all", "active", "unknown", "finished", "canceled"]}
        nameOf={(state) => t(`recurring.state.${state}`)}
      >
        {(state) => <Schedules state={state} />}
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

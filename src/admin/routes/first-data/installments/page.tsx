import { defineRouteConfig } from "@medusajs/admin-sdk"
import type { ReactNode } from "react"
import { breadcrumb } from "../../../components/breadcrumb"
import { Section } from "../../../components/section"
import type { Installment } from "../../../hooks/subscriptions"
import { useText } from "../../../hooks/use-text"
import { Installments } from "../../../subscriptions/installments"
import { StateTabs } from "../../../subscriptions/state-tabs"

export default function InstallmentsPage(): ReactNode {
  const t = useText()
  return (
    <Section level="h1" title={t("recurring.due.title")} description={t("recurring.due.about")}>
      <StateTabs<Installment["state"]>
        states={["expected", "paid", "failed", "all"]}
        nameOf={(state) => t(`recurring.due.state.${state}`)}
      >
        {(state) => <Installments state={state} />}
      </StateTabs>
    </Section>
  )
}

export const config = defineRouteConfig({
  label: "recurring.due.title",
  translationNs: "firstData",
  rank: 4,
  permissions: "payment:read",
})

export const handle = breadcrumb("recurring.due.title")

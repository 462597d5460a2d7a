import { defineRouteConfig } from "@medusajs/admin-sdk"
import type { ReactNode } from "react"
import { breadcrumb } from "../../../components/breadcrumb"
import { Section } from "../../../components/section"
import { HoldsList } from "../../../holds/list"
import { useText } from "../../../hooks/use-text"

export default function HoldsPage(): ReactNode {
  const t = useText()
  return (
    <Section level="h1" title={t("holds.title")} description={t("holds.about")}>
      <HoldsList />
    </Section>
  )
}

export const config = defineRouteConfig({
  label: "holds.title",
  translationNs: "firstData",
  rank: 2,
  permissions: "payment:read",
})

export const handle = breadcrumb("holds.title")

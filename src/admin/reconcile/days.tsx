import { StatusBadge } from "@medusajs/ui"
import type { ReactNode } from "react"
import { Section } from "../components/section"
import type { ReportJson } from "../hooks/reports"
import { useText } from "../hooks/use-text"
import { centsOf, money } from "../lib/numbers"
import { dayName } from "../subscriptions/words"
import { PagedRows } from "./paged-rows"

type ReportDay = ReportJson["days"][number]

export function Days({ days }: { days: ReportDay[] }): ReactNode {
  const t = useText()
  if (!days.length) return null
  const amount = (dollars: string): ReactNode => (
    <span className="tabular-nums">{money(dollars)}</span>
  )
  const difference = ({ file, ledger, compared }: ReportDay): ReactNode => {
    if (!compared) return <StatusBadge color="grey">{t("reconcile.days.waiting")}</StatusBadge>
    const cents = centsOf(file) - centsOf(ledger)
    return (
      <StatusBadge color={cents ? "orange" : "green"}>
        {cents ? money(cents / 100) : t("common.none")}
      </StatusBadge>
    )
  }
  return (
    <Section title={t("reconcile.days.title")} description={t("reconcile.days.about")}>
      <PagedRows<ReportDay>
        rows={days}
        columns={() => [
          [
            t("reconcile.day"),
            ({ day }) => <span className="whitespace-nowrap">{dayName(day)}</span>,
          ],
          [t("reconcile.rows"), ({ rows }) => rows.toLocaleString()],
          [t("reconcile.others"), ({ others }) => others.toLocaleString()],
          [t("reconcile.days.file"), ({ file }) => amount(file)],
          [t("reconcile.days.ledger"), ({ ledger }) => amount(ledger)],
          [t("reconcile.days.difference"), difference],
        ]}
      />
    </Section>
  )
}

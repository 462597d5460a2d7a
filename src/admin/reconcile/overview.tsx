import { Button, Checkbox } from "@medusajs/ui"
import type { ReactNode } from "react"
import { Section } from "../components/section"
import type { ReportJson } from "../hooks/reports"
import { useText } from "../hooks/use-text"

interface Props {
  name: string
  report: ReportJson
  isApplied: boolean
  isBusy: boolean
  reviewed: boolean
  onReviewed(reviewed: boolean): void
  onApply(): void
}

export function Overview({
  name,
  report,
  isApplied,
  isBusy,
  reviewed,
  onReviewed,
  onApply,
}: Props): ReactNode {
  const t = useText()
  const { rows, matched, others, changes, problems, store_number, time_zone } = report
  const figures = [
    [t("reconcile.rows"), rows],
    [t("reconcile.matched"), matched],
    [t("reconcile.others"), others],
    [t("reconcile.changes.title"), changes.length],
    [t("reconcile.problems.title"), problems.length],
  ] as const
  const where = [
    t("reconcile.store", { store_number }),
    time_zone && `${t("reconcile.zone")} ${time_zone}.`,
  ]
  return (
    <Section
      title={name}
      description={[t(isApplied ? "reconcile.applied" : "reconcile.preview"), ...where]
        .filter(Boolean)
        .join(" ")}
      actions={
        (!isApplied || problems.length > 0) && (
          <Button size="small" disabled={isBusy} onClick={onApply}>
            {t(isApplied ? "reconcile.applyAgain" : "reconcile.apply")}
          </Button>
        )
      }
    >
      <dl className="grid grid-cols-2 gap-4 px-6 py-4 md:grid-cols-5">
        {figures.map(([label, count]) => (
          <div key={label}>
            <dt className="txt-compact-small text-ui-fg-subtle">{label}</dt>
            <dd className="txt-compact-xlarge-plus tabular-nums">{count.toLocaleString()}</dd>
          </div>
        ))}
      </dl>
      {problems.length > 0 && (
        <label className="txt-compact-small flex items-center gap-x-2 px-6 py-4">
          <Checkbox checked={reviewed} onCheckedChange={(on) => onReviewed(on === true)} />
          {t("reconcile.reviewed")}
        </label>
      )}
    </Section>
  )
}

import { defineRouteConfig } from "@medusajs/admin-sdk"
import { PermissionGuard } from "@medusajs/dashboard/hooks"
import { Alert, StatusBadge } from "@medusajs/ui"
import type { ReactNode } from "react"
import { breadcrumb } from "../../../components/breadcrumb"
import { Section } from "../../../components/section"
import { TO_RECONCILE, useAppliedReports } from "../../../hooks/reports"
import { useSettings } from "../../../hooks/settings"
import { hasOnlyClover } from "../../../settings/fields"
import { useText } from "../../../hooks/use-text"
import { Days } from "../../../reconcile/days"
import { DropZone } from "../../../reconcile/drop-zone"
import { EarlierImports } from "../../../reconcile/earlier"
import { ReportChanges, ReportProblems } from "../../../reconcile/findings"
import { ImportProgress } from "../../../reconcile/import-progress"
import { Overview } from "../../../reconcile/overview"
import { Questions } from "../../../reconcile/questions"
import { useImport } from "../../../reconcile/use-import"
import { dayName } from "../../../subscriptions/words"

function ReconciledThrough(): ReactNode {
  const t = useText()
  const { data } = useAppliedReports({ limit: 1 })
  if (!data) return null
  const day = data.reconciled_through
  return (
    <StatusBadge color={day ? "green" : "grey"}>
      {day ? t("reconcile.through", { day: dayName(day) }) : t("reconcile.notYet")}
    </StatusBadge>
  )
}

export default function ReconcilePage(): ReactNode {
  const t = useText()
  const { body, result, error, isBusy, progress, open, note, send } = useImport()
  const { data: view } = useSettings()
  if (view && hasOnlyClover(view))
    return (
      <Section level="h1" title={t("reconcile.title")} description={t("reconcile.notNeeded")} />
    )
  return (
    <div className="flex flex-col gap-y-3">
      <Section
        level="h1"
        title={t("reconcile.title")}
        description={t("reconcile.about")}
        actions={<ReconciledThrough />}
      >
        <PermissionGuard permissions={TO_RECONCILE} requireAll>
          <DropZone disabled={isBusy} onFile={open} />
        </PermissionGuard>
        {isBusy && <ImportProgress progress={progress} />}
        {error && (
          <div className="px-6 py-4">
            <Alert variant="error" role="alert">
              {error}
            </Alert>
          </div>
        )}
      </Section>
      {body && result && (
        <fieldset disabled={isBusy} className="flex min-w-0 flex-col gap-y-3">
          <Overview
            {...result}
            name={body.name}
            isBusy={isBusy}
            reviewed={body.reviewed}
            onReviewed={(reviewed) => note({ reviewed })}
            onApply={() => send({ apply: true })}
          />
          <Questions
            report={result.report}
            onAnswer={(key, value) =>
              send({ apply: false, answers: { ...body.answers, [key]: value } })
            }
          />
          <ReportProblems
            problems={result.report.problems}
            confirmed={body.confirmed}
            onConfirm={(confirmed) => note({ confirmed })}
          />
          <ReportChanges changes={result.report.changes} isApplied={result.isApplied} />
          <Days days={result.report.days} />
        </fieldset>
      )}
      <EarlierImports />
    </div>
  )
}

export const config = defineRouteConfig({
  label: "reconcile.title",
  translationNs: "firstData",
  rank: 6,
  permissions: "payment:read",
})

export const handle = breadcrumb("reconcile.title")

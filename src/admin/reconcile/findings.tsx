import { Checkbox, StatusBadge } from "@medusajs/ui"
import type { ReactNode } from "react"
import { Section } from "../components/section"
import type { ReportJson } from "../hooks/reports"
import { useText, type Translate } from "../hooks/use-text"
import { OrderLink } from "../subscriptions/order-link"
import type { Column } from "../components/rows"
import { dayName } from "../subscriptions/words"
import { PagedRows } from "./paged-rows"

type ShownProblem = ReportJson["problems"][number]
type ShownFinding = ShownProblem | ReportJson["changes"][number]

function whereColumns(t: Translate, shown: ShownFinding[]): Column<ShownFinding>[] {
  return [
    [
      t("reconcile.day"),
      ({ day }) => day && <span className="whitespace-nowrap">{dayName(day)}</span>,
    ],
    [t("reconcile.line"), ({ line }) => line],
    [
      t("reconcile.order"),
      ({ order_id, gateway_order_id }) =>
        gateway_order_id && (
          <>
            {order_id && <OrderLink id={order_id} among={shown} />}
            <p className="font-mono text-xs wrap-anywhere">{gateway_order_id}</p>
          </>
        ),
    ],
  ]
}

export function ReportChanges({
  changes,
  isApplied,
}: {
  changes: ReportJson["changes"]
  isApplied: boolean
}): ReactNode {
  const t = useText()
  if (!changes.length) return null
  return (
    <Section title={t(isApplied ? "reconcile.changes.made" : "reconcile.changes.planned")}>
      <PagedRows<ShownFinding>
        rows={changes}
        columns={(shown) => [
          [
            t("reconcile.changes.what"),
            ({ message }) => <span className="text-ui-fg-base">{message}</span>,
          ],
          ...whereColumns(t, shown),
        ]}
      />
    </Section>
  )
}

interface Props {
  problems: ShownProblem[]
  confirmed: string[]
  onConfirm(confirmed: string[]): void
}

export function ReportProblems({ problems, confirmed, onConfirm }: Props): ReactNode {
  const t = useText()
  if (!problems.length) return null
  // A problem takes one of its choices at most.
  const pick = ({ choices }: ShownProblem, id: string, isOn: boolean): void =>
    onConfirm([
      ...confirmed.filter((each) => !choices.some((choice) => choice.id === each)),
      ...(isOn ? [id] : []),
    ])
  const what = (problem: ShownProblem): ReactNode => (
    <div className="flex min-w-64 flex-col items-start gap-y-1.5">
      <StatusBadge color="orange">{t(`reconcile.problems.kind.${problem.kind}`)}</StatusBadge>
      <p className="text-ui-fg-base">{problem.message}</p>
      {problem.choices.map(({ id, label }) => (
        <label key={id} className="flex items-center gap-x-2">
          <Checkbox
            checked={confirmed.includes(id)}
            onCheckedChange={(on) => pick(problem, id, on === true)}
          />
          {label}
        </label>
      ))}
    </div>
  )
  return (
    <Section title={t("reconcile.problems.title")} description={t("reconcile.problems.about")}>
      <PagedRows<ShownProblem>
        rows={problems}
        columns={(shown) => [[t("reconcile.problems.what"), what], ...whereColumns(t, shown)]}
      />
    </Section>
  )
}

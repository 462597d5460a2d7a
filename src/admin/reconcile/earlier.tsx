import { StatusBadge } from "@medusajs/ui"
import { useState, type ReactNode } from "react"
import { Empty } from "../components/empty"
import { Loaded } from "../components/loaded"
import { Pager } from "../components/pager"
import { Section } from "../components/section"
import { Time } from "../components/time"
import { UserName } from "../components/user-name"
import { useAppliedReports, type AppliedReportJson } from "../hooks/reports"
import { useText } from "../hooks/use-text"
import { Rows, type Column } from "../components/rows"
import { dayName } from "../subscriptions/words"

const PAGE_SIZE = 10

export function EarlierImports(): ReactNode {
  const t = useText()
  const [page, setPage] = useState(0)
  const query = useAppliedReports({ limit: PAGE_SIZE, offset: page * PAGE_SIZE })
  const result = ({ finished_at, problems }: AppliedReportJson): ReactNode => {
    if (!finished_at)
      return <StatusBadge color="red">{t("reconcile.earlier.unfinished")}</StatusBadge>
    const text = problems
      ? t("reconcile.earlier.problems", { count: problems })
      : t("reconcile.earlier.clean")
    return <StatusBadge color={problems ? "orange" : "green"}>{text}</StatusBadge>
  }
  const columns: Column<AppliedReportJson>[] = [
    [
      t("reconcile.earlier.applied"),
      ({ created_at, created_by }) => (
        <>
          <Time value={created_at} />
          <p>
            <UserName id={created_by} />
          </p>
        </>
      ),
    ],
    [
      t("reconcile.earlier.file"),
      ({ name }) => name && <span className="wrap-anywhere">{name}</span>,
    ],
    [
      t("reconcile.earlier.period"),
      ({ from_day, to_day }) => from_day && to_day && `${dayName(from_day)} – ${dayName(to_day)}`,
    ],
    [t("reconcile.rows"), ({ rows }) => rows.toLocaleString()],
    [
      t("reconcile.changes.title"),
      ({ changes, finished_at }) => finished_at && changes.toLocaleString(),
    ],
    [t("reconcile.earlier.result"), result],
  ]
  return (
    <Section title={t("reconcile.earlier.title")}>
      <Loaded query={query}>
        {({ reports, count }) => (
          <>
            {count ? (
              <Rows rows={reports} columns={columns} />
            ) : (
              <Empty
                title={t("reconcile.earlier.empty")}
                message={t("reconcile.earlier.emptyText")}
              />
            )}
            <Pager count={count} pageSize={PAGE_SIZE} page={page} onChange={setPage} />
          </>
        )}
      </Loaded>
    </Section>
  )
}

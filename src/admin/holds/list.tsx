import { PermissionGuard } from "@medusajs/dashboard/hooks"
import { Button, Checkbox, clx, StatusBadge } from "@medusajs/ui"
import { useState, type ReactNode } from "react"
import { Amount } from "../components/amount"
import { Empty } from "../components/empty"
import { Loaded } from "../components/loaded"
import { Pager } from "../components/pager"
import { Note } from "../components/section"
import { Time } from "../components/time"
import { useHolds, type Hold } from "../hooks/holds"
import { useText, type Translate } from "../hooks/use-text"
import { centsOf, money } from "../lib/numbers"
import { WARNING_DAYS } from "../order/charge"
import { Rows, type Column } from "../components/rows"
import { CapturePanel } from "./capture-panel"
import { hasLeft, HeldOrder, totalDue } from "./words"

const PAGE_SIZE = 50
const COLORS = {
  shipped: "green",
  nothing_to_ship: "green",
  fulfilled: "blue",
  partly: "orange",
  waiting: "grey",
} as const

const isOwed = ({ due }: Hold): boolean => centsOf(due) > 0

export function HoldsList(): ReactNode {
  const t = useText()
  const [page, setPage] = useState(0)
  const [ids, setIds] = useState<string[]>([])
  const [capturing, setCapturing] = useState<Hold[] | null>(null)
  const query = useHolds({ limit: PAGE_SIZE, offset: page * PAGE_SIZE })
  const rows = query.data?.holds ?? []
  // Only what is on screen can be captured.
  const selected = rows.filter((hold) => isOwed(hold) && ids.includes(hold.id))
  const unflagged = rows.filter((hold) => isOwed(hold) && !hold.flagged)
  const shipped = unflagged.filter(hasLeft)
  const select = (holds: Hold[]): void => setIds(holds.map(({ id }) => id))
  const hasAll = unflagged.every((hold) => selected.includes(hold))

  const selection: Column<Hold> = [
    <Checkbox
      aria-label={t("holds.selectAll")}
      checked={selected.length > 0 && (hasAll || "indeterminate")}
      onCheckedChange={(checked) => select(checked ? unflagged : [])}
    />,
    (hold) => (
      <Checkbox
        aria-label={t("holds.select", { number: hold.order_display_id })}
        disabled={!isOwed(hold)}
        checked={selected.includes(hold)}
        onCheckedChange={(checked) =>
          select(checked ? [...selected, hold] : selected.filter((each) => each !== hold))
        }
      />
    ),
  ]

  return (
    <div className="divide-y">
      {rows.length > 0 && (
        <PermissionGuard permissions={["capture:create", "order:update"]} requireAll>
          <div className="flex flex-wrap items-center gap-2 px-6 py-3">
            <div role="status" className="grow">
              <Note>
                {selected.length
                  ? t("holds.selected", { count: selected.length, amount: totalDue(selected) })
                  : t("holds.selectHint")}
              </Note>
            </div>
            <Button
              size="small"
              variant="secondary"
              disabled={!shipped.length}
              onClick={() => select(shipped)}
            >
              {t("holds.selectShipped")}
            </Button>
            <Button size="small" disabled={!selected.length} onClick={() => setCapturing(selected)}>
              {t("holds.capture.open")}
            </Button>
          </div>
        </PermissionGuard>
      )}
      <Loaded query={query}>
        {({ count }) => (
          <>
            {count ? (
              <Rows rows={rows} columns={[selection, ...columnsOf(t)]} />
            ) : (
              <Empty title={t("holds.empty")} message={t("holds.emptyText")} />
            )}
            <Pager count={count} pageSize={PAGE_SIZE} page={page} onChange={setPage} />
          </>
        )}
      </Loaded>
      {capturing && <CapturePanel holds={capturing} onClose={() => setCapturing(null)} />}
    </div>
  )
}

function columnsOf(t: Translate): Column<Hold>[] {
  return [
    [t("transactions.fact.order"), (hold) => <HeldOrder hold={hold} />],
    [t("holds.authorized"), ({ created_at }) => <Time value={created_at} />],
    [
      t("holds.daysLeft"),
      ({ days_left, at_risk }) => (
        <span className={clx("tabular-nums", days_left <= WARNING_DAYS && "text-ui-fg-error")}>
          {at_risk ? t("holds.overdue") : days_left}
        </span>
      ),
    ],
    [
      t("holds.shipping"),
      ({ shipment }) => (
        <StatusBadge color={COLORS[shipment]} className="whitespace-nowrap">
          {t(`holds.shipment.${shipment}`)}
        </StatusBadge>
      ),
    ],
    [
      t("holds.due"),
      (hold) => (
        <>
          {isOwed(hold) ? <Amount of={{ ...hold, amount: hold.due }} /> : t("holds.nothingDue")}
          {hold.due !== hold.amount && (
            <p className="txt-compact-xsmall">
              {t("holds.ofHeld", { amount: money(hold.amount) })}
            </p>
          )}
        </>
      ),
    ],
  ]
}

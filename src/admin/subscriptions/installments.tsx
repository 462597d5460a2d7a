import { PermissionGuard } from "@medusajs/dashboard/hooks"
import { Button, Checkbox, StatusBadge } from "@medusajs/ui"
import { useState, type ReactNode } from "react"
import { Amount } from "../components/amount"
import { Empty } from "../components/empty"
import { Loaded } from "../components/loaded"
import { Pager } from "../components/pager"
import { Note } from "../components/section"
import { Time } from "../components/time"
import { UserName } from "../components/user-name"
import { useInstallments, type Installment } from "../hooks/subscriptions"
import { useText } from "../hooks/use-text"
import { centsOf, money } from "../lib/numbers"
import { TakeBackButton } from "../transactions/take-back"
import { MarkDrawer, type Mark } from "./mark-drawer"
import { OrderLink } from "./order-link"
import { Rows, type Column } from "../components/rows"
import { dayName, SubscriptionLink } from "./words"

const PAGE_SIZE = 50
const COLORS = { expected: "orange", paid: "green", failed: "red" } as const

type Filter = Partial<Pick<Installment, "state" | "schedule_id">>

export function Installments(filter: Filter): ReactNode {
  const t = useText()
  const [page, setPage] = useState(0)
  const [ids, setIds] = useState<string[]>([])
  const [mark, setMark] = useState<Mark | null>(null)
  const query = useInstallments({ ...filter, limit: PAGE_SIZE, offset: page * PAGE_SIZE })
  const rows = query.data?.installments ?? []
  // Only what is on screen can be marked. A paid one has to be taken back first.
  const open = rows.filter(({ state }) => state !== "paid")
  const selected = open.filter(({ id }) => ids.includes(id))

  const selection: Column<Installment> = [
    <Checkbox
      aria-label={t("recurring.due.selectAll")}
      checked={selected.length > 0 && (selected.length === open.length || "indeterminate")}
      onCheckedChange={(checked) => setIds(checked ? open.map(({ id }) => id) : [])}
    />,
    ({ id, title, due_date, state }) => (
      <Checkbox
        aria-label={t("recurring.due.select", { title, date: dayName(due_date) })}
        disabled={state === "paid"}
        checked={selected.some((each) => each.id === id)}
        onCheckedChange={(checked) => setIds(checked ? [...ids, id] : ids.filter((e) => e !== id))}
      />
    ),
  ]
  const columns = useColumns(rows, !filter.schedule_id)

  return (
    <div className="divide-y">
      {open.length > 0 && <MarkBar selected={selected} onMark={setMark} />}
      <Loaded query={query}>
        {({ count }) => (
          <>
            {count ? (
              <Rows rows={rows} columns={open.length ? [selection, ...columns] : columns} />
            ) : (
              <Empty title={t("recurring.due.empty")} message={t("recurring.due.emptyText")} />
            )}
            <Pager count={count} pageSize={PAGE_SIZE} page={page} onChange={setPage} />
          </>
        )}
      </Loaded>
      {mark && <MarkDrawer {...mark} onMarked={() => setIds([])} onClose={() => setMark(null)} />}
    </div>
  )
}

function useColumns(rows: Installment[], withSubscription: boolean): Column<Installment>[] {
  const t = useText()
  const subscription: Column<Installment> = [
    t("recurring.schedules.one"),
    ({ schedule_id, title }) => (
      <>
        <SubscriptionLink id={schedule_id} title={title} />
        <p className="font-mono text-xs">{schedule_id}</p>
      </>
    ),
  ]
  return [
    [
      t("recurring.fact.due"),
      ({ due_date }) => <span className="whitespace-nowrap">{dayName(due_date)}</span>,
    ],
    ...(withSubscription ? [subscription] : []),
    [t("transactions.fact.amount"), (row) => <Amount of={row} />],
    [
      t("recurring.fact.state"),
      ({ state }) => (
        <StatusBadge color={COLORS[state]}>{t(`recurring.due.state.${state}`)}</StatusBadge>
      ),
    ],
    [
      t("transactions.fact.order"),
      ({ order_id, state }) =>
        order_id ? (
          <OrderLink id={order_id} among={rows} />
        ) : (
          state === "paid" && t("recurring.due.orderPending")
        ),
    ],
    [
      t("recurring.fact.marked"),
      ({ id, state, due_date, marked_at, marked_by, note }) =>
        marked_at && (
          <div className="txt-compact-xsmall max-w-64 wrap-anywhere">
            {state === "expected" && <p>{t("transactions.takeBack.badge")}</p>}
            <Time value={marked_at} />
            <p>{marked_by && <UserName id={marked_by} />}</p>
            <p className="text-ui-fg-base">{note}</p>
            {state !== "expected" && (
              <TakeBackButton
                of="installments"
                id={id}
                name={`${dayName(due_date)} · ${t(`recurring.due.state.${state}`)}`}
                hasOwnOrder={state === "paid"}
              />
            )}
          </div>
        ),
    ],
  ]
}

function MarkBar(props: { selected: Installment[]; onMark(mark: Mark): void }): ReactNode {
  const { selected, onMark } = props
  const t = useText()
  const cents = selected.reduce((sum, { amount }) => sum + centsOf(amount), 0)
  return (
    <PermissionGuard permissions={["payment:update", "order:create"]} requireAll>
      <div className="flex flex-wrap items-center gap-2 px-6 py-3">
        <div role="status" className="grow">
          <Note>
            {selected.length
              ? t("recurring.due.selected", { count: selected.length, amount: money(cents / 100) })
              : t("recurring.due.selectHint")}
          </Note>
        </div>
        {(["paid", "failed"] as const).map((state) => (
          <Button
            key={state}
            size="small"
            variant="secondary"
            disabled={!selected.length}
            onClick={() => onMark({ state, installments: selected })}
          >
            {t(`recurring.due.${state}.open`)}
          </Button>
        ))}
      </div>
    </PermissionGuard>
  )
}

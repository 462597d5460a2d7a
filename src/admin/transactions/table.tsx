import { DataTable } from "@medusajs/dashboard/components"
import { Container, createDataTableColumnHelper, toast } from "@medusajs/ui"
import type { DataTableColumnDef } from "@medusajs/ui"
import { useMemo, type MouseEvent, type ReactNode } from "react"
import { Link, useLocation, useSearchParams } from "react-router-dom"
import type { ListedTransaction } from "../../api/admin/first-data/transactions/listed"
import { Amount } from "../components/amount"
import { LoadError } from "../components/loaded"
import { Note } from "../components/section"
import { Time } from "../components/time"
import { useExport, useTransactions } from "../hooks/transactions"
import { useText, type Translate } from "../hooks/use-text"
import type { Json } from "../lib/request"
import { TransactionDetails } from "./details"
import { useFilterQuery, useFilters } from "./filters"
import { operationName, OutcomeBadge, tenderName } from "./words"

type Row = Json<ListedTransaction>

const PAGE_SIZE = 20
const helper = createDataTableColumnHelper<Row>()

/** The row that a link is in would follow its own address as well. */
const keepFromRow = (event: MouseEvent): void => event.stopPropagation()

function useDetailsHref(): (row: Row) => string {
  const { pathname, search } = useLocation()
  return ({ id }) => {
    const params = new URLSearchParams(search)
    params.set("open", id)
    return `${pathname}?${params}`
  }
}

/** A row can only be clicked; this opens it from the keyboard. */
function DetailsLink({ row }: { row: Row }): ReactNode {
  return (
    <Link to={useDetailsHref()(row)} onClick={keepFromRow}>
      <Time value={row.created_at} />
    </Link>
  )
}

function columnsOf(t: Translate): DataTableColumnDef<Row>[] {
  const cells = {
    time: (row) => <DetailsLink row={row} />,
    order: ({ order_id, order_display_id }) =>
      order_display_id ? (
        <Link className="text-ui-fg-interactive" to={`/orders/${order_id}`} onClick={keepFromRow}>
          #{order_display_id}
        </Link>
      ) : (
        "-"
      ),
    operation: (row) => operationName(t, row.operation),
    outcome: (row) => <OutcomeBadge transaction={row} />,
    tender: (row) => tenderName(t, row),
    reference: (row) => row.reference ?? "-",
    amount: (row) => <Amount of={row} />,
  } satisfies Record<string, (row: Row) => ReactNode>
  return (Object.keys(cells) as (keyof typeof cells)[]).map((id) =>
    helper.display({
      id,
      header: t(`transactions.fact.${id}`),
      cell: ({ row }) => cells[id](row.original),
    }),
  )
}

export function TransactionsTable(): ReactNode {
  const t = useText()
  const [params, setParams] = useSearchParams()
  const filter = useFilterQuery()
  const query = useTransactions({ ...filter, limit: PAGE_SIZE, offset: params.get("offset") ?? 0 })
  const exporting = useExport()
  const columns = useMemo(() => columnsOf(t), [t])
  const page = query.data
  const opened = page?.transactions.find(({ id }) => id === params.get("open"))

  const exportAction = {
    label: t(exporting.isPending ? "transactions.exporting" : "transactions.export"),
    disabled: exporting.isPending || !page?.count,
    onClick: () => exporting.mutate(filter, { onError: ({ message }) => toast.error(message) }),
  }
  const close = (): void =>
    setParams(
      [...params].filter(([name]) => name !== "open"),
      { replace: true },
    )

  return (
    <Container className="divide-y p-0">
      {query.isError && <LoadError query={query} />}
      <DataTable
        heading={t("transactions.title")}
        subHeading={t("transactions.about")}
        data={page?.transactions}
        rowCount={page?.count}
        isLoading={query.isPending}
        columns={columns}
        filters={useFilters()}
        action={exportAction}
        pageSize={PAGE_SIZE}
        getRowId={({ id }) => id}
        rowHref={useDetailsHref()}
        emptyState={{
          empty: {
            heading: t("transactions.empty.title"),
            description: t("transactions.empty.text"),
          },
          filtered: {
            heading: t("transactions.noMatch.title"),
            description: t("transactions.noMatch.text"),
          },
        }}
      />
      {page?.count_capped && (
        <div className="px-6 py-3">
          <Note>{t("transactions.capped", { shown: page.count.toLocaleString() })}</Note>
        </div>
      )}
      {opened && <TransactionDetails transaction={opened} onClose={close} />}
    </Container>
  )
}

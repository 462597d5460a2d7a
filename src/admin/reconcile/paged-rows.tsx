import { useState, type ReactNode } from "react"
import { Pager } from "../components/pager"
import { Rows, type Column } from "../components/rows"

const PAGE_SIZE = 20

/** A list that is all in the browser, a page at a time. */
export function PagedRows<Row>({
  rows,
  columns,
}: {
  rows: Row[]
  columns(shown: Row[]): Column<Row>[]
}): ReactNode {
  const [page, setPage] = useState(0)
  const shown = rows
    .slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE)
    .map((row, at) => ({ ...row, id: `${page} ${at}` }))
  return (
    <>
      <Rows<Row & { id: string }> rows={shown} columns={columns(shown)} />
      <Pager count={rows.length} pageSize={PAGE_SIZE} page={page} onChange={setPage} />
    </>
  )
}

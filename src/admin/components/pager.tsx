import { Table } from "@medusajs/ui"
import { useEffect, type ReactNode } from "react"
import { useText } from "../hooks/use-text"

interface Props {
  count: number
  pageSize: number
  page: number
  onChange(page: number): void
}

/** Shows nothing while all fits on the first page. */
export function Pager({ count, pageSize, page, onChange }: Props): ReactNode {
  const t = useText()
  const pageCount = Math.ceil(count / pageSize)
  const lastPage = Math.max(0, pageCount - 1)
  // Seeing to the last page's rows takes them off the list, and the page with them.
  useEffect(() => {
    if (page > lastPage) onChange(lastPage)
  }, [page, lastPage, onChange])
  if (pageCount <= 1) return null
  return (
    <Table.Pagination
      count={count}
      pageSize={pageSize}
      pageCount={pageCount}
      pageIndex={page}
      className="flex-wrap"
      canPreviousPage={page > 0}
      canNextPage={page + 1 < pageCount}
      previousPage={() => onChange(page - 1)}
      nextPage={() => onChange(page + 1)}
      translations={{
        of: t("common.pager.of"),
        results: t("common.pager.results"),
        pages: t("common.pager.pages"),
        prev: t("common.pager.prev"),
        next: t("common.pager.next"),
      }}
    />
  )
}

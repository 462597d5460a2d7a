import { Alert, Button, Skeleton } from "@medusajs/ui"
import type { UseQueryResult } from "@tanstack/react-query"
import type { ReactNode } from "react"
import { useText } from "../hooks/use-text"

export function LoadError({ query }: { query: UseQueryResult }): ReactNode {
  const t = useText()
  return (
    <div className="px-6 py-4">
      <Alert variant="error" role="alert">
        <p>{t("common.loadFailed", { message: query.error?.message ?? "" })}</p>
        <Button className="mt-2" size="small" variant="secondary" onClick={() => query.refetch()}>
          {t("common.retry")}
        </Button>
      </Alert>
    </div>
  )
}

interface Props<Data> {
  query: UseQueryResult<Data>
  children(data: Data): ReactNode
}

/** A query's loading and error states. What has loaded stays, so that no open form is lost. */
export function Loaded<Data>({ query, children }: Props<Data>): ReactNode {
  const t = useText()
  return (
    <>
      {query.isError && <LoadError query={query} />}
      {query.data !== undefined && children(query.data)}
      {query.isPending && (
        <div
          role="status"
          aria-label={t("common.loading")}
          className="flex flex-col gap-y-3 px-6 py-4"
        >
          <Skeleton className="h-4 w-1/3" />
          <Skeleton className="h-4 w-2/3" />
          <Skeleton className="h-4 w-1/2" />
        </div>
      )}
    </>
  )
}

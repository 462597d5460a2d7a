import { useState } from "react"
import type { ProgressView } from "../../api/admin/first-data/reports/progress"
import type { MAX_REPORT_MEGABYTES } from "../../report"
import { useReconcile, type ReportJson, type ReportBody } from "../hooks/reports"
import { useText } from "../hooks/use-text"
import { base64Of } from "../lib/files"

const MAX_MEGABYTES: typeof MAX_REPORT_MEGABYTES = 48

interface Import {
  /** What was last sent, with what the merchant has ticked since. */
  body?: ReportBody
  result?: { report: ReportJson; isApplied: boolean }
  error?: string
  isBusy: boolean
  progress?: ProgressView
  open(file: File): Promise<void>
  /** Keeps a change for the next request. */
  note(change: Partial<ReportBody>): void
  send(change: Partial<ReportBody>): void
}

/** One file on its way from preview to applied. It lives in the page's memory and nowhere else. */
export function useImport(): Import {
  const t = useText()
  const { send: request, progress } = useReconcile()
  const [body, setBody] = useState<ReportBody>()
  const [result, setResult] = useState<Import["result"]>()
  const [error, setError] = useState<string>()

  function submit(next: ReportBody): void {
    setBody(next)
    setError(undefined)
    request.mutate(next, {
      onSuccess: (report) => setResult({ report, isApplied: next.apply }),
      onError: ({ message }) => setError(message),
    })
  }

  async function open(file: File): Promise<void> {
    setResult(undefined)
    try {
      if (file.size > MAX_MEGABYTES * 2 ** 20)
        throw new Error(t("reconcile.tooLarge", { limit: MAX_MEGABYTES }))
      const content = await base64Of(file)
      submit({
        content,
        name: file.name,
        apply: false,
        answers: {},
        confirmed: [],
        reviewed: false,
      })
    } catch (failure) {
      setError((failure as Error).message)
    }
  }

  return {
    body,
    result,
    error,
    progress,
    open,
    isBusy: request.isPending,
    note: (change) => body && setBody({ ...body, ...change }),
    send: (change) => body && submit({ ...body, ...change }),
  }
}

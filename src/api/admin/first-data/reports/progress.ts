import type { MedusaResponse } from "@medusajs/framework/http"
import type { OnProgress, ImportStage } from "../../../../report"
import type { ReportView } from "./view"

const INTERVAL_MS = 200

export interface ProgressView {
  stage: ImportStage
  done: number
  total: number
}

/** Any number of `progress` lines, and then one `report` or `error`. */
export interface ReportLine {
  progress?: ProgressView
  report?: ReportView
  error?: { message: string }
}

/** Replies in lines of JSON while the work goes on. It goes on to its end if the caller leaves. */
export async function replyInLines(
  res: MedusaResponse,
  work: (progress: OnProgress) => Promise<ReportView>,
  onFailure: (error: unknown) => string,
): Promise<void> {
  const write = (line: ReportLine): unknown => res.write(`${JSON.stringify(line)}\n`)
  res.writeHead(200, {
    "content-type": "application/x-ndjson",
    // Compression and proxies would otherwise hold the lines back.
    "cache-control": "no-store, no-transform",
    "x-accel-buffering": "no",
  })
  let last = { stage: "", at: 0 }
  const progress: OnProgress = (stage, done, total) => {
    if (stage === last.stage && Date.now() - last.at < INTERVAL_MS) return
    last = { stage, at: Date.now() }
    write({ progress: { stage, done, total } })
  }
  await work(progress).then(
    (report) => write({ report }),
    (error) => write({ error: { message: onFailure(error) } }),
  )
  res.end()
}

import type { Permission } from "@medusajs/dashboard/lib"
import { useState } from "react"
import type { ProgressView, ReportLine } from "../../api/admin/first-data/reports/progress"
import type { AppliedReportView, ReportView } from "../../api/admin/first-data/reports/view"
import { postForLines, type Json, type Query } from "../lib/request"
import { ROUTES, useRead, useWrite, type Read, type Write } from "./queries"
import { useText } from "./use-text"

export type ReportJson = Json<ReportView>
export type AppliedReportJson = Json<AppliedReportView>

export const TO_RECONCILE: Permission[] = [
  "payment:update",
  "capture:create",
  "refund:create",
  "order:create",
]

export interface ReportBody {
  content: string
  name: string
  apply: boolean
  answers: Record<string, string>
  confirmed: string[]
  reviewed: boolean
}

interface AppliedReports {
  reports: AppliedReportView[]
  count: number
  reconciled_through: string | null
}

export function useAppliedReports(query: Query): Read<AppliedReports> {
  return useRead("/reports", query)
}

export function useReconcile(): { send: Write<ReportView, ReportBody>; progress?: ProgressView } {
  const t = useText()
  const [progress, setProgress] = useState<ProgressView>()
  const send = useWrite<ReportView, ReportBody>(async (body) => {
    setProgress(undefined)
    for await (const line of postForLines<ReportLine>(
      `${ROUTES}/reports`,
      { progress: "true" },
      body,
    )) {
      if (line.report) return line.report
      if (line.error) throw new Error(line.error.message)
      setProgress(line.progress)
    }
    throw new Error(t("reconcile.cutOff"))
  })
  return { send, progress }
}

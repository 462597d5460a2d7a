import type { ReactNode } from "react"
import type { ProgressView } from "../../api/admin/first-data/reports/progress"
import { ProgressBar } from "../components/progress-bar"
import { Note } from "../components/section"
import { useText } from "../hooks/use-text"

export function ImportProgress({ progress }: { progress?: ProgressView }): ReactNode {
  const t = useText()
  const { stage = "sending", done = 0, total = 1 } = progress ?? {}
  const label = t(`reconcile.stage.${stage}`, { done, total })
  return (
    <div className="flex flex-col gap-y-2 px-6 py-4">
      <Note>{label}</Note>
      <ProgressBar label={label} done={done} total={total} />
    </div>
  )
}

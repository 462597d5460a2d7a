import type { ReactNode } from "react"
import { ProgressBar } from "../components/progress-bar"
import { Note } from "../components/section"
import type { Progress } from "../hooks/reports"
import { useText } from "../hooks/use-text"

export function ImportProgress({ progress }: { progress?: Progress }): ReactNode {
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

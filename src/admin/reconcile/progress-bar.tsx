import type { ReactNode } from "react"
import { Note } from "../components/section"
import type { Progress } from "../hooks/reports"
import { useText } from "../hooks/use-text"

export function ProgressBar({ progress }: { progress?: Progress }): ReactNode {
  const t = useText()
  const { stage = "sending", done = 0, total = 1 } = progress ?? {}
  const label = t(`reconcile.stage.${stage}`, { done, total })
  const percent = Math.round((100 * done) / Math.max(1, total))
  return (
    <div className="flex flex-col gap-y-2 px-6 py-4">
      <Note>{label}</Note>
      <div
        role="progressbar"
        aria-label={label}
        aria-valuenow={percent}
        className="bg-ui-bg-switch-off h-1.5 rounded-full"
      >
        <div
          className="bg-ui-bg-interactive h-full rounded-full transition-all"
          style={{ width: `${Math.max(2, percent)}%` }}
        />
      </div>
    </div>
  )
}

import type { ReactNode } from "react"

interface Props {
  label: string
  done: number
  total: number
}

export function ProgressBar({ label, done, total }: Props): ReactNode {
  const percent = Math.round((100 * done) / Math.max(1, total))
  return (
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
  )
}

import { clx, Copy } from "@medusajs/ui"
import type { ReactNode } from "react"

export type Fact = [label: string, value: ReactNode]

/** Labels beside their values. A fact with no value is left out. */
export function Facts({ facts, className }: { facts: Fact[]; className?: string }): ReactNode {
  return (
    <dl className={clx("txt-compact-small grid grid-cols-[2fr_3fr] gap-x-4 gap-y-2", className)}>
      {facts
        .filter(([, value]) => value)
        .map(([label, value]) => (
          <div key={label} className="contents">
            <dt className="text-ui-fg-subtle">{label}</dt>
            <dd className="min-w-0 wrap-anywhere">{value}</dd>
          </div>
        ))}
    </dl>
  )
}

/** An id that people look up elsewhere, with a button to copy it. */
export function Copyable({ label, text }: { label: string; text: string }): ReactNode {
  return (
    <span className="inline-flex items-start gap-x-1.5">
      <span className="font-mono text-xs leading-5">{text}</span>
      <Copy content={text} variant="mini" aria-label={label} className="mt-0.5 shrink-0" />
    </span>
  )
}

import { useDate } from "@medusajs/dashboard/hooks"
import type { ReactNode } from "react"

export function Time({ value }: { value: string }): ReactNode {
  const { getFullDate } = useDate()
  const exact = new Date(value).toLocaleString(undefined, { dateStyle: "full", timeStyle: "long" })
  return (
    <time dateTime={value} title={exact}>
      {getFullDate({ date: value, includeTime: true })}
    </time>
  )
}

import { NoRecords } from "@medusajs/dashboard/components"
import type { ComponentProps, ReactNode } from "react"

/** Medusa's own runs a message that wraps into the card's edges. */
export function Empty(props: ComponentProps<typeof NoRecords>): ReactNode {
  return <NoRecords className="px-6 text-center" {...props} />
}

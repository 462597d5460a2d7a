import { Badge } from "@medusajs/ui"
import type { ReactNode } from "react"
import { Link } from "react-router-dom"
import type { Hold } from "../hooks/holds"
import { useText } from "../hooks/use-text"
import { centsOf, money } from "../lib/numbers"

export function hasLeft({ shipment }: Hold): boolean {
  return shipment === "shipped" || shipment === "nothing_to_ship"
}

export function totalDue(holds: Hold[]): string {
  return money(holds.reduce((sum, { due }) => sum + centsOf(due), 0) / 100)
}

export function AtRiskBadge(): ReactNode {
  const t = useText()
  return (
    <Badge size="2xsmall" color="red">
      {t("holds.overdue")}
    </Badge>
  )
}

export function HeldOrder({ hold }: { hold: Hold }): ReactNode {
  const t = useText()
  return (
    <span className="flex flex-wrap items-center gap-x-2">
      <Link className="text-ui-fg-interactive" to={`/orders/${hold.order_id}`}>
        #{hold.order_display_id}
      </Link>
      <span className="wrap-anywhere">{hold.email}</span>
      {hold.flagged && (
        <Badge size="2xsmall" color="red">
          {t("holds.flagged")}
        </Badge>
      )}
    </span>
  )
}

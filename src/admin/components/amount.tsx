import type { ReactNode } from "react"
import { useText } from "../hooks/use-text"
import { money } from "../lib/numbers"
import { movesMoney, type Where } from "./test-banner"

/** A list can hold real and test payments side by side, so each row says which it is. */
export function Amount({ of: row }: { of: Where & { amount: string } }): ReactNode {
  const t = useText()
  return (
    <span className="whitespace-nowrap tabular-nums">
      {money(row.amount)}
      {!movesMoney(row) && <span className="text-ui-fg-muted"> · {t("transactions.test")}</span>}
    </span>
  )
}

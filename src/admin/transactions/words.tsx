import { StatusBadge } from "@medusajs/ui"
import type { ReactNode } from "react"
import type { TransactionView } from "../../api/admin/first-data/transactions/view"
import { useText, type Translate } from "../hooks/use-text"
import { money } from "../lib/numbers"
import type { Json } from "../lib/request"

export type Transaction = Json<TransactionView>

const COLORS = {
  approved: "green",
  submitted: "blue",
  in_flight: "blue",
  returned: "red",
  declined: "red",
  failed: "grey",
  unknown: "orange",
} as const

/** An accepted check has only been submitted: the bank can still return it. */
export function isSubmitted({ outcome, reason }: Transaction): boolean {
  return outcome === "approved" && reason === "submitted"
}

export function OutcomeBadge({ transaction }: { transaction: Transaction }): ReactNode {
  const t = useText()
  if (transaction.takes_back) return null
  // An answer that is taken back leaves its call unknown.
  if (transaction.taken_back_at && transaction.outcome === "failed") {
    return (
      <StatusBadge className="whitespace-nowrap">{t("transactions.takeBack.badge")}</StatusBadge>
    )
  }
  const given = isSubmitted(transaction) ? "submitted" : transaction.outcome
  const outcome = transaction.operation === "check_return" ? "returned" : given
  return (
    <StatusBadge color={COLORS[outcome]} className="whitespace-nowrap">
      {t(`transactions.outcome.${outcome}`)}
    </StatusBadge>
  )
}

export function operationName(t: Translate, operation: string): string {
  return t.or(`transactions.operation.${operation}`, operation)
}

/** As "Refund · $5.00". */
export function transactionName(t: Translate, { operation, amount }: Transaction): string {
  return `${operationName(t, operation)} · ${money(amount)}`
}

/** As "Visa •••• 1111". */
export function tenderName(t: Translate, { method, brand, last4 }: Transaction): string {
  const kind = t(`transactions.method.${method}`)
  const name = method === "card" && brand ? t.or(`common.brand.${brand}`, kind) : kind
  return last4 ? `${name} •••• ${last4}` : name
}

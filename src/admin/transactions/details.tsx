import { Drawer } from "@medusajs/ui"
import type { ReactNode } from "react"
import { Link } from "react-router-dom"
import { Facts, type Fact } from "../components/facts"
import { SidePanel } from "../components/side-panel"
import { Time } from "../components/time"
import { UserName } from "../components/user-name"
import { useText } from "../hooks/use-text"
import { money } from "../lib/numbers"
import { idFact, lookupFacts, paymentFacts } from "./facts"
import { operationName, OutcomeBadge, type Transaction } from "./words"

interface Props {
  transaction: Transaction
  onClose(): void
}

export function TransactionDetails({ transaction, onClose }: Props): ReactNode {
  const t = useText()
  const { order_id, resolved_at, resolved_by } = transaction
  const title = `${operationName(t, transaction.operation)} · ${money(transaction.amount)}`
  const orderLink = order_id && (
    <Link className="text-ui-fg-interactive" to={`/orders/${order_id}`}>
      {t("common.viewOrder")}
    </Link>
  )
  const payment: Fact[] = [
    ...paymentFacts(t, transaction),
    [t("transactions.fact.ip"), transaction.ip],
  ]
  return (
    <SidePanel title={title} onClose={onClose}>
      <Drawer.Body className="flex flex-col divide-y overflow-y-auto py-0 *:py-4">
        <Facts
          facts={[
            [t("transactions.fact.outcome"), <OutcomeBadge transaction={transaction} />],
            [t("transactions.fact.message"), transaction.message],
            [t("transactions.fact.gateway_text"), transaction.gateway_text],
            [t("transactions.fact.order"), orderLink],
            [t("transactions.fact.cart"), transaction.cart_id],
            [t("transactions.fact.resolved_at"), resolved_at && <Time value={resolved_at} />],
            [t("transactions.fact.resolved_by"), resolved_by && <UserName id={resolved_by} />],
            [t("transactions.fact.resolution_note"), transaction.resolution_note],
          ]}
        />
        <Facts
          facts={[
            ...lookupFacts(t, transaction),
            idFact(t, transaction, "reference"),
            idFact(t, transaction, "approval_code"),
            idFact(t, transaction, "tdate"),
          ]}
        />
        {payment.some(([, value]) => value) && <Facts facts={payment} />}
      </Drawer.Body>
    </SidePanel>
  )
}

import { Drawer } from "@medusajs/ui"
import type { ReactNode } from "react"
import { Link } from "react-router-dom"
import { Facts, type Fact } from "../components/facts"
import { SidePanel } from "../components/side-panel"
import { Time } from "../components/time"
import { UserName } from "../components/user-name"
import { useText, type Translate } from "../hooks/use-text"
import { idFact, lookupFacts, paymentFacts } from "./facts"
import { TakeBackTransaction } from "./take-back"
import { OutcomeBadge, transactionName, type Transaction } from "./words"

interface Props {
  transaction: Transaction
  onClose(): void
}

export function TransactionDetails({ transaction, onClose }: Props): ReactNode {
  const t = useText()
  const { order_id, takes_back, can_take_back } = transaction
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
    <SidePanel title={transactionName(t, transaction)} onClose={onClose}>
      <Drawer.Body className="flex flex-col divide-y overflow-y-auto py-0 *:py-4">
        <Facts
          facts={[
            [
              t("transactions.fact.outcome"),
              !takes_back && <OutcomeBadge transaction={transaction} />,
            ],
            [t("transactions.fact.message"), transaction.message],
            [t("transactions.fact.gateway_text"), transaction.gateway_text],
            [t("transactions.fact.order"), orderLink],
            [t("transactions.fact.cart"), transaction.cart_id],
            ...recordingFacts(t, transaction),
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
      {can_take_back && (
        <Drawer.Footer>
          <TakeBackTransaction transaction={transaction} />
        </Drawer.Footer>
      )}
    </SidePanel>
  )
}

/** Who recorded it, or took it back, and why. */
function recordingFacts(t: Translate, transaction: Transaction): Fact[] {
  const { resolved_at, resolved_by, resolution_note, taken_back_at, takes_back } = transaction
  const time = (value: string | null): ReactNode => value && <Time value={value} />
  const user = (id: string | null): ReactNode => id && <UserName id={id} />
  if (takes_back) {
    return [
      [t("transactions.takeBack.by"), user(resolved_by)],
      [t("transactions.takeBack.reason"), resolution_note],
      [t("transactions.takeBack.recordedAt"), time(takes_back.recorded_at)],
      [t("transactions.takeBack.recordedBy"), user(takes_back.recorded_by)],
      [t("transactions.takeBack.recordedNote"), takes_back.note],
    ]
  }
  return [
    [t("transactions.fact.resolved_at"), time(resolved_at)],
    [t("transactions.fact.resolved_by"), user(resolved_by)],
    [t("transactions.fact.resolution_note"), resolution_note],
    [t("transactions.takeBack.badge"), time(taken_back_at)],
  ]
}

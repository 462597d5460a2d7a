import type { AdminOrder } from "@medusajs/framework/types"
import type { ReactNode } from "react"
import type { DueView } from "../../api/admin/first-data/orders/[id]/payments/route"
import { Facts } from "../components/facts"
import { Note } from "../components/section"
import type { OrderPayments } from "../hooks/order"
import { useText, type Translate } from "../hooks/use-text"
import { centsOf, money } from "../lib/numbers"
import { PaymentLinkButton } from "./payment-link"
import { TakePaymentButton } from "./take-payment/button"
import { isPayable } from "./take-payment/hooks"

interface Props {
  order: AdminOrder
  payments: OrderPayments
  due: DueView | undefined
}

/** What is authorized, captured and due on an order, and the ways to collect the rest. */
export function Balance({ order, payments, due }: Props): ReactNode {
  const t = useText()
  const { authorized, captured, refunded, unknown } = payments.totals
  const unlessZero = (dollars: string): string | false => centsOf(dollars) > 0 && money(dollars)
  const isHeld = centsOf(authorized) > 0
  const canPay = isPayable(due)
  const notes = [
    isHeld && explainMedusa(t, order, authorized),
    canPay &&
      due.amount !== due.outstanding &&
      t("order.balance.part", { amount: money(due.amount) }),
    canPay && due.replaces_manual && t("order.balance.replaces"),
    canPay && due.payment_link?.startsWith("/") && t("order.link.noStorefront"),
  ]
  return (
    <div
      role="group"
      aria-label={t("order.balance.title")}
      className="flex flex-col gap-y-4 px-6 py-4"
    >
      <Facts
        facts={[
          [
            t("order.balance.authorized"),
            isHeld ? t("order.balance.uncaptured", { amount: money(authorized) }) : money(0),
          ],
          [t("order.captured"), money(captured)],
          [t("order.refunded"), unlessZero(refunded)],
          [t("order.balance.unknown"), unlessZero(unknown)],
          [t("order.balance.due"), due && money(due.outstanding)],
          [t("order.balance.overpaid"), unlessZero(payments.overpaid)],
        ]}
      />
      {notes.map((note) => note && <Note key={note}>{note}</Note>)}
      <div className="flex flex-wrap gap-2 empty:hidden">
        <TakePaymentButton orderId={order.id} />
        {canPay && <PaymentLinkButton orderId={order.id} due={due} />}
      </div>
    </div>
  )
}

/** Beside a hold that is alive, Medusa's own words can read as if there were none. */
function explainMedusa(t: Translate, order: AdminOrder, authorized: string): string | false {
  const wasMoved = order.payment_collections?.some(({ status }) => status === "canceled")
  const causes = [
    order.payment_status === "not_paid" && t("order.balance.notPaid"),
    wasMoved && t("order.balance.moved"),
  ].filter(Boolean)
  const alive = t("order.balance.alive", { amount: money(authorized) })
  return order.status !== "canceled" && causes.length > 0 && [alive, ...causes].join(" ")
}

import { PermissionGuard } from "@medusajs/dashboard/hooks"
import { Button } from "@medusajs/ui"
import { useState, type ReactNode } from "react"
import type { DueView } from "../../../api/admin/first-data/orders/[id]/payments/route"
import { useCharges } from "../../hooks/order"
import { useText } from "../../hooks/use-text"
import { TakePaymentDrawer } from "./drawer"
import { isPayable, useDue } from "./hooks"

/** There for as long as the order can take a payment. */
export function TakePaymentButton({ orderId }: { orderId: string }): ReactNode {
  const t = useText()
  const [openedOn, setOpenedOn] = useState<DueView | null>(null)
  const due = useDue(orderId).data?.due
  // Until this says which gateway takes cards, a card could be typed into the wrong fields.
  const order = useCharges(orderId).data
  return (
    <PermissionGuard permission="payment:create">
      {isPayable(due) && (
        <Button size="small" variant="secondary" disabled={!order} onClick={() => setOpenedOn(due)}>
          {t("order.take.open")}
        </Button>
      )}
      {openedOn && order && (
        <TakePaymentDrawer
          orderId={orderId}
          due={isPayable(due) ? due : openedOn}
          order={order}
          onClose={() => setOpenedOn(null)}
        />
      )}
    </PermissionGuard>
  )
}

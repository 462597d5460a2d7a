import { PermissionGuard } from "@medusajs/dashboard/hooks"
import { Button } from "@medusajs/ui"
import { useState, type ReactNode } from "react"
import type { DueView } from "../../../api/admin/first-data/orders/[id]/payments/route"
import { LoadError } from "../../components/loaded"
import type { Read } from "../../hooks/queries"
import { useText } from "../../hooks/use-text"
import { money } from "../../lib/numbers"
import { TakePaymentDrawer } from "./drawer"
import { isPayable, useCardGateways } from "./hooks"

interface Props {
  orderId: string
  query: Read<{ due: DueView }>
}

/** What the order still owes, and the way to take it. */
export function Outstanding({ orderId, query }: Props): ReactNode {
  const t = useText()
  const [openedOn, setOpenedOn] = useState<DueView | null>(null)
  const gateways = useCardGateways(orderId)
  const due = query.data?.due
  return (
    <>
      {query.isError && <LoadError query={query} />}
      {isPayable(due) && (
        <div className="flex flex-wrap items-center justify-between gap-2 px-6 py-4">
          <p className="txt-compact-small-plus">
            {t(due.replaces_manual ? "order.take.replaces" : "order.take.outstanding", {
              amount: money(due.amount),
            })}
          </p>
          <PermissionGuard permission="payment:create">
            <Button
              size="small"
              variant="secondary"
              disabled={!gateways}
              onClick={() => setOpenedOn(due)}
            >
              {t("order.take.open")}
            </Button>
          </PermissionGuard>
        </div>
      )}
      {openedOn && gateways && (
        <TakePaymentDrawer
          orderId={orderId}
          due={isPayable(due) ? due : openedOn}
          gateways={gateways}
          onClose={() => setOpenedOn(null)}
        />
      )}
    </>
  )
}

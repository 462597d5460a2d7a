import { PermissionGuard } from "@medusajs/dashboard/hooks"
import { Button, Copy, toast } from "@medusajs/ui"
import type { ReactNode } from "react"
import type { DueView } from "../../api/admin/first-data/orders/[id]/payments/route"
import { useWrite } from "../hooks/queries"
import { useText } from "../hooks/use-text"
import { post } from "../lib/request"

/** Creating and copying are two clicks, because a browser lets a page copy only during a click. */
export function PaymentLinkButton({ orderId, due }: { orderId: string; due: DueView }): ReactNode {
  const t = useText()
  const create = useWrite<unknown>(() =>
    post("/admin/payment-collections", { order_id: orderId, amount: Number(due.amount) }),
  )
  if (due.payment_link) {
    return (
      <Copy asChild content={due.payment_link} aria-label={t("order.link.copy")}>
        <Button size="small" variant="secondary">
          {t("order.link.copy")}
        </Button>
      </Copy>
    )
  }
  return (
    <PermissionGuard permission="payment_collection:create">
      <Button
        size="small"
        variant="secondary"
        isLoading={create.isPending}
        onClick={() => create.mutate(undefined, { onError: ({ message }) => toast.error(message) })}
      >
        {t("order.link.create")}
      </Button>
    </PermissionGuard>
  )
}

import { PermissionGuard } from "@medusajs/dashboard/hooks"
import { Button, toast, usePrompt } from "@medusajs/ui"
import { Fragment, type ReactNode } from "react"
import { Link } from "react-router-dom"
import type { Entry } from "../hooks/attention"
import { useWrite } from "../hooks/queries"
import { useText } from "../hooks/use-text"
import { post } from "../lib/request"
import { TakePaymentButton } from "../order/take-payment/button"

/** The buttons for what an entry recommends and another route does. The entry then closes itself. */
export function NextSteps({ entry }: { entry: Entry }): ReactNode {
  const t = useText()
  const { order_id, customer } = entry
  if (!order_id) return null
  const buttons: Record<Entry["next_steps"][number], ReactNode> = {
    take_payment: <TakePaymentButton orderId={order_id} />,
    cancel_order: <CancelOrderButton entry={entry} />,
    edit_order: (
      <Button asChild size="small" variant="secondary">
        <Link to={`/orders/${order_id}/edits`}>{t("attention.step.edit_order")}</Link>
      </Button>
    ),
    email_customer: customer?.email && (
      <Button asChild size="small" variant="secondary">
        <a href={`mailto:${encodeURIComponent(customer.email).replace("%40", "@")}`}>
          {t("attention.step.email_customer")}
        </a>
      </Button>
    ),
  }
  return entry.next_steps.map((step) => <Fragment key={step}>{buttons[step]}</Fragment>)
}

function CancelOrderButton({ entry }: { entry: Entry }): ReactNode {
  const t = useText()
  const prompt = usePrompt()
  const cancel = useWrite<unknown>(() => post(`/admin/orders/${entry.order_id}/cancel`))

  async function confirmAndCancel(): Promise<void> {
    const isConfirmed = await prompt({
      title: t("attention.cancelOrder.title", { number: entry.order_display_id ?? "" }),
      description: t("attention.cancelOrder.effect"),
      confirmText: t("attention.step.cancel_order"),
      cancelText: t("attention.cancelOrder.keep"),
    })
    if (!isConfirmed) return
    await cancel.mutateAsync().then(
      () => toast.success(t("attention.cancelOrder.done")),
      (error: Error) => toast.error(error.message),
    )
  }

  return (
    <PermissionGuard permission="order:update">
      <Button
        size="small"
        variant="secondary"
        isLoading={cancel.isPending}
        onClick={confirmAndCancel}
      >
        {t("attention.step.cancel_order")}
      </Button>
    </PermissionGuard>
  )
}

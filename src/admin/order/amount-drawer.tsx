import { Alert, toast } from "@medusajs/ui"
import { useState, type ReactNode } from "react"
import { FormDrawer } from "../components/form-drawer"
import { MoneyField } from "../components/inputs"
import { usePaymentAction, type Charge } from "../hooks/order"
import { useForm } from "../hooks/use-form"
import { useText } from "../hooks/use-text"
import { centsOf, money } from "../lib/numbers"
import { RequestError } from "../lib/request"

export interface AmountAction {
  action: "capture" | "refund"
  /** Dollars. */
  most: string
}

interface Props extends AmountAction {
  charge: Charge
  onClose(): void
}

/** Medusa's dashboard can neither capture part of a payment, nor refund one that was. */
export function AmountDrawer({ charge, action, most, onClose }: Props): ReactNode {
  const t = useText()
  const send = usePaymentAction(charge, action)
  const form = useForm({ amount: most })
  const [openedAt] = useState(Date.now)
  const cents = centsOf(form.values.amount)
  const isValid = cents > 0 && cents <= centsOf(most)
  const amount = money(cents / 100)
  const released = action === "capture" && isValid ? centsOf(most) - cents : 0

  async function submit(): Promise<void> {
    if (!isValid) {
      const message = t("order.outOfRange", { least: money(0.01), most: money(most) })
      throw new RequestError(message, 400, [{ field: "amount", message }])
    }
    // Pressing the button again after a lost reply must not refund twice.
    const once = action === "refund" && { idempotency_key: `first-data-${openedAt}-${cents}` }
    await send.mutateAsync({ amount: cents / 100, ...once })
    toast.success(t(`order.${action}.done`, { amount }))
  }

  return (
    <FormDrawer
      {...{ form, onClose }}
      title={t(`order.${action}.title`)}
      submitLabel={isValid ? t(`order.${action}.submit`, { amount }) : t(`order.${action}.open`)}
      onSubmit={submit}
    >
      <MoneyField
        label={t("transactions.fact.amount")}
        hint={t(`order.${action}.hint`, { most: money(most) })}
        {...form.control("amount")}
      />
      <div role="status">
        {released > 0 && (
          <Alert variant="warning">
            {t("order.capture.releases", { rest: money(released / 100) })}
          </Alert>
        )}
      </div>
    </FormDrawer>
  )
}
